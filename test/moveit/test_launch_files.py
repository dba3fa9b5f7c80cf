"""The launch files that the other tests here do not start, and their arguments."""

import math
import socket
from pathlib import Path

import pytest
from launched_cell import transform
from ros_client import box
from std_msgs.msg import String
from transforms3d.euler import euler2mat

from palletizer_ros.nodes.launching import CONFIG


def test_our_nodes_join_a_move_group_that_starts_later_with_frames_turned(cell):
    cell.be_the_gripper()
    cell.pallet = transform((0.9, 0.8, 0.144), euler2mat(0, 0, 0.6))
    cell.station = transform((-1.4, -0.5, 0.75), euler2mat(0, 0, math.pi / 2))
    ours = cell.launch(
        "arm.launch.py",
        params_file=CONFIG / "cell.yaml",
        journal_dir=cell.folder / "journal",
        pallet="800x600x1000",
        pallet_pose="0.9 0.8 0.144 0.6",
        pick_pose=f"-1.4 -0.5 0.75 {math.pi / 2}",
    )
    cell.publish(box("a"))
    cell.arm(lambda status: status["message"] == "waiting: move_group is not running")
    cell.launch(Path(__file__).with_name("robot.launch.py"))
    (placement,) = cell.until_stacked("a").placements
    cell.assert_on_target(cell.carries[0], placement)
    cell.process = ours
    assert "has died" not in cell.shut_down()


def test_a_waiting_arm_node_leaves_the_arm_to_others(cell):
    events = []
    cell.node.create_subscription(String, "trajectory_execution_event", events.append, 10)
    cell.be_the_gripper()
    cell.launch(Path(__file__).with_name("robot.launch.py"))
    journal = cell.folder / "journal"
    cell.launch("arm.launch.py", params_file=CONFIG / "cell.yaml", journal_dir=journal)
    cell.arm(lambda status: "no transform from 'pallet'" in status["message"])
    cell.wait(2)
    assert events == []


def test_controllers_that_do_not_start_end_the_launch(cell):
    process = cell.launch(Path(__file__).with_name("robot.launch.py"), command="velocity")
    process.wait(120)
    assert "the arm's controllers did not start" in process.log.read_text()


@pytest.mark.parametrize(
    ("file", "key", "arguments"),
    [
        ("cell.launch.py", "/**", {"rviz": "false", "order": "none"}),
        ("arm.launch.py", "/**", {}),
        ("planner.launch.py", "planner_node", {}),
    ],
)
def test_the_users_file_wins_over_ours_and_over_defaults(cell, file, key, arguments):
    users, journal = cell.folder / "users.yaml", str(cell.folder / "journal")
    users.write_text(
        f"{key}:\n  ros__parameters:\n"
        f"    {{pallet: {{width: 0.7}}, gap: 0.03, speed: 0.2, journal_dir: {journal}}}\n"
    )
    cell.launch(file, params_file=users, **arguments)
    names = ("pallet.length", "pallet.width", "gap", "journal_dir")
    assert cell.parameters("planner_node", *names) == [1.2, 0.7, 0.03, journal]
    if key == "/**":
        assert cell.parameters("arm_node", "speed", "journal_dir") == [0.2, journal]


def test_a_typed_argument_wins_over_the_users_file(cell):
    users = cell.folder / "users.yaml"
    users.write_text("/**: {ros__parameters: {pallet.width: 0.7, max_weight: 300.0, speed: 0.2}}")
    cell.launch(
        "cell.launch.py", rviz="false", order="none", params_file=users, pallet="euro", speed=0.5
    )
    assert cell.parameters("planner_node", "pallet.width", "max_weight") == [0.8, 300.0]
    assert cell.parameters("arm_node", "speed") == [0.5]


def test_a_pallet_in_inches_reaches_the_planner_unrounded(cell):
    cell.launch("planner.launch.py", pallet="48x40x60in", journal_dir=cell.folder / "journal")
    assert cell.parameters("planner_node", "pallet.length") == [pytest.approx(1.2192)]


def test_a_file_for_other_nodes_gets_a_warning(cell):
    users = cell.folder / "users.yaml"
    users.write_text("/planer_node: {ros__parameters: {gap: 0.03}}")
    cell.launch("planner.launch.py", params_file=users, journal_dir=cell.folder / "journal")
    cell.until_logged(f"users.yaml sets nothing for {cell.namespace}/planner_node")


def test_the_cell_runs_on_its_own_gripper_and_example_order(cell):
    cell.launch("cell.launch.py", rviz="false", count=1, speed=1, pallet="industrial")
    assert cell.state(lambda state: state.placements).size.y == 1.0


def test_the_planner_launches_alone(cell):
    journal = cell.folder / "journal"
    arguments = {"order": "random", "count": 2, "arm": "dry_run", "open_pallets": 2}
    cell.launch("planner.launch.py", journal_dir=journal, **arguments)
    assert len(cell.cell(lambda state: state.boxes_placed == 2).pallets) == 2
    output = cell.shut_down()
    assert "has died" not in output and "to 'pallet_1'" in output


def test_the_page_is_launched_and_a_busy_port_does_not_stop_the_cell(cell):
    arguments = {"operator": "true", "journal_dir": cell.folder / "journal"}
    cell.launch("planner.launch.py", operator_port=0, **arguments)
    cell.until_logged("The operator's page is at http://127.0.0.1:")
    assert "has died" not in cell.shut_down()
    with socket.create_server(("127.0.0.1", 0)) as taken:
        cell.launch("planner.launch.py", operator_port=taken.getsockname()[1], **arguments)
        cell.until_logged("the cell goes on")
    assert "is in use by another program" in cell.process.log.read_text()
    cell.wait(1)
    assert cell.process.poll() is None


@pytest.mark.parametrize(
    ("argument", "cause"),
    [
        ("pallet:=huge", "pallet must be LxWxH"),
        ("open_pallets:=3", "this cell has 2 stations"),
        ("speed:=fast", "speed must be a number"),
        ("speed:=2", "speed must be from 0.01 to 1"),
        ("params_file:=missing.yaml", "there is no parameter file missing.yaml"),
        ("order:=missing.csv", "missing.csv"),
    ],
)
def test_a_bad_argument_ends_the_launch_with_its_cause(cell, argument, cause):
    name, value = argument.split(":=")
    process = cell.launch("cell.launch.py", rviz="false", **{name: value})
    process.wait(90)
    assert cause in process.log.read_text()
