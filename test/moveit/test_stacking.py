"""The arm fills a pallet, under the real `ros2 launch` and the real `move_group`."""

import os

import numpy as np
from commanded import Commanded, gap
from geometry_msgs.msg import Point, Quaternion
from launched_cell import block, matrix
from ros_client import box, xyz

BOXES = int(os.environ.get("PALLETIZER_TEST_BOXES", "20"))
ARM = {"speed": 1.0}


def check_the_carry(cell, commanded, carry, placement, earlier):
    """Returns the box's greatest acceleration."""
    size, target = xyz(placement.box.size), cell.pallet @ matrix(placement.pose.pose)
    held = np.linalg.inv(cell.tool(carry[-1])) @ target
    poses, speeds, accelerations = commanded.follow(commanded.during(carry), held)
    assert speeds[np.linalg.norm((poses - target)[:, :3, 3], axis=1) < 0.02].max() < 0.151
    astray = np.linalg.norm((poses - target)[:, :2, 3], axis=1)
    for other in earlier:
        centre, edges = cell.pallet @ matrix(other.pose.pose), xyz(other.box.size)
        gaps = np.array([gap(pose, size, centre, edges) for pose in poses])
        assert gaps.min() > -0.0005, (placement.box.id, "touched", other.box.id)
        assert astray[gaps < 0.025].max(initial=0) < 0.001, "it did not come straight down"
    return accelerations.max()


def test_mixed_boxes_land_on_their_targets_and_the_launch_ends_clean(cell, capsys):
    cell.launch_cell(order="random", seed=7, count=BOXES, params_file=cell.users_file())
    commanded = Commanded(cell)
    stacked = {}
    states = cell.heard("pallet_state")

    def count():
        while states:
            stacked.update((each.box.id, each) for each in states.pop(0).placements)
        return len(stacked)

    for wanted in range(1, BOXES + 1):
        cell.until(lambda wanted=wanted: count() >= wanted)
    status = cell.arm(lambda status: status["placed"] == str(BOXES))

    assert len({xyz(placement.box.size) for placement in stacked.values()}) >= 5
    pairs = list(zip(cell.carries, stacked.values(), strict=True))
    for carry, placement in pairs:
        cell.assert_on_target(carry, placement)
    lean = max(map(cell.lean, cell.carries))
    assert lean < 6
    placements = list(stacked.values())
    peaks = []
    for number, (carry, placement) in enumerate(pairs):
        earlier = [each for each in placements[:number] if each.pallet_id == placement.pallet_id]
        peaks.append(check_the_carry(cell, commanded, carry, placement, earlier))
    assert 4.5 < max(peaks) <= 5
    speed, acceleration = commanded.shares_of_the_limits()
    assert 0.95 < speed < 1.001 and 0.95 < acceleration < 1.001
    # Two motions a box, and a third where the next plan was not ready in time.
    motions, blended = commanded.motions(), int(status["blended"])
    assert len(motions) == 3 * BOXES - blended
    distances, angles = zip(*(cell.error(*pair) for pair in pairs), strict=True)
    with capsys.disabled():
        print(
            f"\n{BOXES} boxes: at most {max(distances) * 1000:.3f} mm and {max(angles):.3f} deg"
            f" off target, leaning at most {lean:.2f} deg;"
            f" {status['planned_first_try']} of {status['planned']} planned at the first try,"
            f" {status['mean_planning_time_s']} s a box; {blended} blended;"
            f" moving {commanded.period() * sum(map(len, motions)) / BOXES:.2f} s a box;"
            f" at most {max(peaks):.2f} m/s² at the box,"
            f" {speed:.1%} of a joint's speed and {acceleration:.1%} of its acceleration"
        )
    output = cell.shut_down()
    assert "Traceback" not in output
    assert "SIGTERM" not in output
    for node in ("planner_node", "arm_node", "feeder_node"):
        assert f"[{node}-" in "".join(line for line in output.splitlines() if "cleanly" in line)


def test_a_box_goes_into_each_top_corner_of_a_full_pallet(idle_cell):
    cell = idle_cell
    all_but_the_corners = [
        block("base", (0, 0, 0), (1.2, 0.8, 1.5)),
        block("middle", (0.4, 0, 1.5), (0.4, 0.8, 0.3)),
        block("left", (0, 0.3, 1.5), (0.39, 0.2, 0.3)),
        block("right", (0.81, 0.3, 1.5), (0.39, 0.2, 0.3)),
    ]
    answer = cell.call("change_pallet", pallet_id="full", placements=all_but_the_corners)
    assert answer.success, answer.reason
    for name in "abcd":
        cell.publish(box(name, 0.39, 0.29, 0.3))
        state = cell.until_stacked(name)
    assert state.pallet_id == "full"
    corners = state.placements[4:]
    centres = {tuple(round(at, 3) for at in xyz(each.pose.pose.position)) for each in corners}
    assert centres == {(x, y, 1.65) for x in (0.195, 1.005) for y in (0.145, 0.655)}
    for carry, placement in zip(cell.carries, corners, strict=True):
        cell.assert_on_target(carry, placement)


def test_a_box_is_picked_where_a_camera_saw_it(idle_cell):
    cell = idle_cell
    askew = box("askew/1", 0.2, 0.5, 0.25)
    askew.pose.header.frame_id = "world"
    askew.pose.pose.position = Point(x=-1.5, y=-0.25, z=0.875)
    askew.pose.pose.orientation = Quaternion(z=0.6, w=0.8)
    cell.publish(askew)
    (placement,) = cell.until_stacked(askew.id).placements
    placement.box = askew
    cell.assert_on_target(cell.carries[0], placement)


def test_the_arm_serves_a_second_station_past_a_tall_stack_on_the_first(cell):
    cell.launch_cell(order="none", open_pallets=2, params_file=cell.users_file())
    tall = block("tall", (0, 0, 0), (1.2, 0.8, 1.4))
    assert cell.call("change_pallet", placements=[tall]).success
    boxes = [box("b1", order_id="B"), box("a"), box("b2", 0.7, 0.7, 0.3, order_id="B")]
    assert cell.call("add_boxes", boxes=boxes).success
    first, second = cell.cell(lambda state: state.boxes_placed == 3).pallets
    placed = [second.placements[0], first.placements[1], second.placements[1]]
    for carry, placement in zip(cell.carries, placed, strict=True):
        cell.assert_on_target(carry, placement)
    assert cell.arm(lambda status: status["placed"] == "3")["planned_first_try"] == "3"

    def shown():
        return {name.removeprefix("palletizer:") for name in cell.scene()[0]}

    fixtures = {"floor", "conveyor", "pallet", "pallet_1"}
    cell.until(lambda: shown() == {*fixtures, "box:tall", "box:a", "box:b1", "box:b2"})
    assert cell.call("change_pallet", station=1).success
    cell.until(lambda: shown() == {*fixtures, "box:tall", "box:a"})
    assert "shoulder_x" not in cell.process.log.read_text()
