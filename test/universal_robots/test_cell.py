"""`arm.launch.py` with its adapter, beside the real MoveIt and an arm on mock hardware."""

import math
from contextlib import closing
from pathlib import Path

import numpy as np
import pytest
import yaml
from launched_cell import LaunchedCell
from ros_client import Confirm, box
from stand_in_robot import SUCTION, WIRING, StandInRobot
from ur_dashboard_msgs.msg import SafetyMode

from palletizer_ros.nodes.launching import CONFIG


@pytest.fixture
def cell(tmp_path):
    ours = {"ur_adapter_node": {"ros__parameters": {**WIRING, "tool_mass": 2.0}}}
    params_file = tmp_path / "cell.yaml"
    params_file.write_text((CONFIG / "cell.yaml").read_text() + yaml.safe_dump(ours))
    with closing(LaunchedCell(tmp_path)) as cell:
        cell.robot = StandInRobot(cell.node)
        cell.launch(Path(__file__).parents[1] / "moveit" / "robot.launch.py")
        cell.launch(
            "arm.launch.py",
            adapter="universal_robots",
            params_file=params_file,
            journal_dir=tmp_path / "journal",
            pallet="800x600x1000",
            pallet_pose="0.9 0.8 0.144 0.6",
            pick_pose=f"-1.4 -0.5 0.75 {math.pi / 2}",
        )
        yield cell


def test_a_protective_stop_with_a_box_in_hand(cell):
    robot = cell.robot
    cell.publish(box("a", z=0.2, mass=6.0))
    cell.arm(lambda status: "program has not been started" in status["message"])
    robot.run_program()
    cell.until(lambda: "lift" in cell.stages)
    assert robot.payload == pytest.approx((8, 0, 0, 6 * 0.1 / 8), abs=1e-3)

    # Mock hardware runs on, as a real robot would once its stop is ended.
    robot.enter(SafetyMode.PROTECTIVE_STOP)
    cell.arm(lambda status: "box in hand" in status["message"])
    robot.enter(SafetyMode.NORMAL)
    cell.wait(1)
    at_rest = cell.joints.position
    cell.wait(2)
    assert np.allclose(cell.joints.position, at_rest, atol=1e-6)
    state = cell.latest("arm_state")
    (alarm,) = state.alarms
    assert (alarm.code, alarm.box_id, state.needs_outcome) == ("safety_stop", "a", True)
    assert alarm.text.endswith("the robot is in a protective stop")
    assert robot.outputs[SUCTION]
    assert "lower" not in cell.stages
    assert cell.tool(cell.joints)[0, 3] < 0.5, "the arm ran on to the pallet"

    assert cell.recover("a", Confirm.RETURNED).success
    cell.until_stacked("a")
    assert (robot.outputs[SUCTION], robot.payload) == (False, (2, 0, 0, 0))
