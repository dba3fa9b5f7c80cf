"""The whole cell, headless, under the real `ros2 launch`, MoveIt and Gazebo."""

import json
import re
from itertools import pairwise
from pathlib import Path
from urllib.request import urlopen

import numpy as np
import pytest
from launched_cell import matrix
from ros_client import xyz
from simulated_cell import miss

from palletizer_ros.checking import check_plan
from palletizer_ros.files import read_plan
from palletizer_ros.model import Pallet
from palletizer_ros.nodes.arm import layout
from palletizer_ros.nodes.gazebo.descriptions import model_name

TWO_STATIONS = Path(__file__).parents[2] / "config" / "two_stations.yaml"


def test_two_stations_get_loose_measured_boxes_and_one_is_changed_meanwhile(cell, tmp_path):
    params = tmp_path / "params.yaml"
    params.write_text(
        TWO_STATIONS.read_text() + "gazebo_node: {ros__parameters: {change_time: 10.0}}"
    )
    cell.start(
        layout.simulated(2, Pallet.parse("620x420x1800")),
        pallet="620x420x1800",
        order="random",
        seed=7,
        count=7,
        params_file=params,
        operator="true",
        operator_port=0,
    )
    first = cell.cell(lambda state: state.boxes_placed >= 2).pallets[0]
    assert cell.call("finish_pallet", station=0).success
    during = cell.cell(lambda state: state.pallets[1].placements)
    assert (during.pallets[0].number, during.pallets[0].finished) == (first.number, True)
    report = cell.report()

    assert (report.boxes, report.dropped, report.touches) == (7, [], [])
    assert max(off for pallet in report.pallets for off, _ in pallet.errors.values()) < 5
    assert 0 < report.greatest_load < 200
    state = cell.cell(lambda state: state.boxes_placed == 7)
    assert state.pallets[0].number != first.number

    # By Gazebo's own word, and not gazebo_node's.
    placed = [each for pallet in state.pallets for each in pallet.placements]
    poses = cell.poses("dynamic_pose/info")
    assert set(poses) == {model_name(each.box.id) for each in placed}
    for each in placed:
        distance, angle = miss(poses[model_name(each.box.id)], cell.target(each.box.id))
        assert distance < 5
        assert angle < 1
    assert any(each.pose.pose.position.z > each.size.z for each in placed)
    seen = cell.locate(placed[-1].box.id).pose
    in_the_world = cell.frames[placed[-1].station] @ matrix(seen.pose)
    assert miss(in_the_world, poses[model_name(placed[-1].box.id)])[0] < 3

    # The shop's cartons come in whole centimetres.
    assert any(round(edge * 1000) % 10 for each in placed for edge in xyz(each.box.size))
    for pallet in report.pallets:
        file = tmp_path / "plan.json"
        file.write_text(cell.call("get_pallet", number=pallet.number).plan_json)
        plan = read_plan(file)
        assert not check_plan(plan)
        assert all(each.box.max_load for each in plan.stacks[0].placements)

    (page,) = re.findall(r"http://127\.0\.0\.1:\d+", cell.process.log.read_text())
    with urlopen(page, timeout=60) as answer:
        assert b"<html" in answer.read()
    with urlopen(f"{page}/api/state", timeout=60) as answer:
        assert placed[0].box.id in json.dumps(json.load(answer))
    cell.end()


def test_too_fast_a_motion_drops_a_box_and_a_touch_is_noticed(cell, tmp_path):
    """The first two weigh the same, but the arm is told the weight of the second alone."""
    order, params = tmp_path / "order.csv", tmp_path / "params.yaml"
    order.write_text(
        "id,length,width,height,weight\n"
        "unweighed,400,400,400,\n"
        "weighed,400,400,400,9.6\n"
        "torn,400,300,200,2\n"
    )
    params.write_text(
        "arm_node: {ros__parameters: {holding_force: 110.0}}\n"
        "gazebo_node: {ros__parameters: {holding_force: 116.0}}\n"
    )
    cell.start(order=order, params_file=params)
    cell.until_logged("Cleared away unweighed")
    assert "The suction let go of unweighed" in cell.process.log.read_text()
    cell.until(lambda: cell.offers[-1].box.id == "weighed")
    assert cell.call("set_paused", data=True).success
    cell.until_stacked("weighed")
    cell.arm(lambda status: status["message"] == "idle")
    assert "Touched: weighed" not in cell.process.log.read_text()

    x, y, z = cell.target("weighed")[:3, 3]
    above, pressing = (x, y, 1.5), (x, y, z + 0.2 - 0.008)
    cell.move_tool(above, pressing, pressing, above)
    cell.until_logged("Touched: weighed, by gripper_link")

    cell.stages.clear()
    assert cell.call("set_paused", data=False).success
    cell.until(lambda: "lift" in cell.stages)
    assert cell.drop().message == "dropped torn"
    report = cell.report()
    assert report.dropped == ["unweighed", "torn"]
    assert any(touch.startswith("weighed, by gripper_link") for touch in report.touches)
    assert set(cell.poses()) == {model_name("weighed")}
    assert not cell.locate("torn").found
    cell.end()


def test_a_full_pallet_is_changed_and_unfit_boxes_are_passed_over(cell, tmp_path):
    order = tmp_path / "order.csv"
    order.write_text(
        "id,length,width,height,weight\n"
        "first/1,400,300,200,5\n"
        "too wide,2000,2000,100,5\n"
        "too tall,400,300,700,5\n"
        "second,300,400,200,\n"
        "third,400,300,200,5\n"
    )
    cell.start(order=order, pallet="500x400x450", freeze="true")
    before = cell.until_stacked("second")
    assert [placement.box.id for placement in before.placements] == ["first/1", "second"]
    after = cell.until_stacked("third")
    assert after.pallet_id != before.pallet_id
    assert len(after.placements) == 1
    cell.until_logged("No more boxes")

    poses = cell.poses()
    assert set(poses) == {model_name("third")}
    assert miss(poses[model_name("third")], cell.target("third"))[0] < 10
    assert not cell.poses("dynamic_pose/info")

    assert cell.call("remove_box", box_id="third").success
    cell.until_logged("Cleared away third")
    assert not cell.poses()
    output = cell.end()
    assert "Skipped too wide: the conveyor" in output
    assert "Cleared away too tall" in output
    assert "Taking away a full pallet. 2 boxes" in output


def test_boxes_queue_on_the_conveyor_and_are_not_gripped_from_afar(cell, tmp_path):
    idle = tmp_path / "idle.yaml"
    idle.write_text("/**: {ros__parameters: {auto_start: false, pallet: {length: 1.0}}}")
    cell.start(order="random", count=3, params_file=idle)
    boxes = cell.state(lambda state: len(state.waiting) == 3).waiting[:2]  # those in reach

    def resting(box):
        shown = [each for each in cell.shown if each.id == box.id]
        return shown and shown[-1].pose.header.frame_id == "world" and matrix(shown[-1].pose.pose)

    assert cell.state().size.x == 1.0
    assert cell.poses(prefix="deck")["deck"][:2, 3] == pytest.approx([0.5, 0.4])

    cell.until(lambda: all(isinstance(resting(box), np.ndarray) for box in boxes))
    by_name = cell.poses()
    poses = [by_name[model_name(box.id)] for box in boxes]
    for box, pose in zip(boxes, poses, strict=True):
        assert miss(resting(box), pose)[0] < 1
    assert boxes[0].pose.header.frame_id == "world"
    assert miss(matrix(boxes[0].pose.pose), poses[0])[0] < 1
    base = poses[0][:3, 3] - np.array([0, 0, boxes[0].size.z / 2])
    assert base[:2] == pytest.approx(layout.PICK_STATION[:2], abs=0.04)
    assert base[2] == pytest.approx(layout.PICK_STATION[2], abs=0.001)
    for (ahead, at), (behind, then) in pairwise(zip(boxes, poses, strict=True)):
        lengths = abs(at[0, :3]) @ xyz(ahead.size) + abs(then[0, :3]) @ xyz(behind.size)
        assert at[0, 3] - then[0, 3] - lengths / 2 == pytest.approx(0.1, abs=0.05)

    answer = cell.suck(True)
    assert (answer.success, answer.message) == (False, "the gripper touches no box")
    assert not cell.drop().success
    assert cell.locate(boxes[0].id).reason == "it lies beside the pallet"

    assert cell.call("remove_box", box_id=boxes[0].id, withdraw=True).success
    cell.until(lambda: np.ndim(resting(boxes[1])) and resting(boxes[1])[0, 3] > base[0] - 0.04)
    cell.end()
