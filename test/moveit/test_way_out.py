"""However the arm comes to be left low down, it gets out again."""

import numpy as np
from launched_cell import block
from ros_client import Confirm, box
from std_msgs.msg import String

ARM = {"speed": 0.5, "slow_speed": 0.01}  # so that a test can cut into the shortest stage


def height(cell):
    return cell.tool(cell.joints)[2, 3]


def test_a_retreat_that_fails_is_planned_again(idle_cell):
    cell = idle_cell
    tower = block("tower", (0, 0, 0), (0.6, 0.8, 0.9))  # so that the retreat is long
    tower.box.max_load = 0.0
    assert cell.call("change_pallet", placements=[tower]).success
    events = cell.node.create_publisher(String, "trajectory_execution_event", 1)
    cell.publish(box("retreating"))
    cell.until(lambda: cell.carries)
    released = height(cell)
    cell.until(lambda: height(cell) > released + 0.01)
    events.publish(String(data="stop"))
    state = cell.until_stacked("retreating")
    assert height(cell) > cell.pallet[2, 3] + state.height + 0.09
    output = cell.process.log.read_text()
    assert "the retreat failed" in output
    assert "placed at retreat" not in output


def test_the_arm_leaves_a_load_that_was_declared_where_the_gripper_is(idle_cell):
    cell = idle_cell
    cell.publish(box("buried"))
    cell.until_stage("lower")
    cell.cancel_all()
    assert "box in hand" in cell.arm(lambda status: status["error"])["message"]
    top = round(height(cell) - cell.pallet[2, 3] + 0.06, 2)
    load = [block("load", (0, 0, 0), (1.2, 0.8, top))]
    answer = cell.call("change_pallet", withdraw=True, placements=load)
    assert answer.success, answer.reason
    assert cell.recover("buried", Confirm.RETURNED).success
    cell.until_stacked("buried")
    assert cell.arm()["returned"] == "0"


def test_the_arm_leaves_the_conveyor_for_a_taller_box(idle_cell):
    cell = idle_cell
    cell.publish(box("flat", z=0.1))
    cell.until_stage("descend")
    cell.cancel_all()
    assert cell.arm(lambda status: status["error"])["message"].endswith("cancelled")
    assert height(cell) < cell.station[2, 3] + 0.3
    assert cell.call("remove_box", box_id="flat", withdraw=True).success
    cell.publish(box("tall", z=0.5))
    assert cell.recover().success
    (placement,) = cell.until_stacked("tall").placements
    cell.assert_on_target(cell.carries[-1], placement)


def test_a_cancel_halts_an_arm_that_runs_on_to_the_next_box(idle_cell, commanded):
    cell = idle_cell
    assert cell.call("add_boxes", boxes=[box("done"), box("next")]).success
    cell.until_stacked("done")
    released = cell.tool(cell.carries[0][-1])
    cell.until(lambda: cell.stages[-1] in ("plan", "approach"))
    cell.until(lambda: np.linalg.norm((cell.tool(cell.joints) - released)[:2, 3]) > 0.3)
    cell.cancel_all()
    assert cell.arm(lambda status: status["error"])["message"].endswith("cancelled")
    cell.wait(0.5)
    poses, _, _ = commanded.follow(commanded.motions()[-1])
    assert np.allclose(poses[0], released, atol=0.002), "it stopped after the retreat"
    assert height(cell) > cell.station[2, 3] + 0.201 or cell.tool(cell.joints)[1, 3] > 0
    assert cell.carry is None
    assert cell.recover().success
    placement = cell.until_stacked("next").placements[-1]
    cell.assert_on_target(cell.carries[-1], placement)
