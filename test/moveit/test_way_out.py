"""However the arm comes to be left low down, it gets out again."""

from copy import deepcopy

import pytest
from ros_client import Confirm, box
from std_msgs.msg import String


def height(cell):
    return cell.tool(cell.joints)[2, 3]


@pytest.fixture
def beside_a_tower(cell):
    """A cell whose next box goes down beside a tall one, so that its retreat is long."""
    cell.launch_cell(order="none")
    cell.publish(box("tower", 0.6, 0.6, 0.9, max_load=0.0))
    cell.until_stacked("tower")
    return cell


def test_a_retreat_that_fails_is_planned_again(beside_a_tower):
    cell = beside_a_tower
    events = cell.node.create_publisher(String, "trajectory_execution_event", 1)
    cell.publish(box("a"))
    cell.until(lambda: len(cell.carries) == 2)
    released = height(cell)
    cell.until(lambda: height(cell) > released + 0.01)
    events.publish(String(data="stop"))
    state = cell.until_stacked("a")
    assert height(cell) > cell.pallet[2, 3] + state.height + 0.09
    output = cell.shut_down()
    assert "the retreat failed" in output
    assert "placed at retreat" not in output


def test_the_arm_leaves_a_box_that_was_measured_where_the_gripper_is(beside_a_tower):
    cell = beside_a_tower
    cell.publish(box("a"))
    cell.until(lambda: cell.carry)
    cell.until_stage("lower")
    (target,) = cell.state(lambda state: state.outstanding).outstanding
    top = cell.pallet[2, 3] + target.tool_pose.pose.position.z
    cell.until(lambda: height(cell) < top + 0.4)
    cell.cancel_all()
    cell.arm(lambda status: status["error"])
    measured = deepcopy(target.pose)
    measured.pose.position.z += height(cell) - top + 0.06
    assert cell.recover("a", Confirm.PLACED, measured_pose=measured).success

    cell.publish(box("b"))
    cell.until_stacked("b")
    assert cell.arm()["returned"] == "0"


def test_the_arm_leaves_the_conveyor_for_a_taller_box(cell):
    cell.launch_cell(order="none")
    cell.publish(box("flat", z=0.1))
    cell.until_stage("descend")
    cell.cancel_all()
    assert cell.arm(lambda status: status["error"])["message"].endswith("cancelled")
    assert height(cell) < cell.station[2, 3] + 0.3
    assert cell.call("remove_box", box_id="flat").success
    cell.publish(box("tall", z=0.5))
    assert cell.recover().success
    (placement,) = cell.until_stacked("tall").placements
    cell.assert_on_target(cell.carries[-1], placement)
