"""Launches the arm that this package ships, on mock hardware or in Gazebo."""

from __future__ import annotations

import atexit
import shutil
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import xacro
from launch.actions import GroupAction, Shutdown
from launch_ros.actions import Node, PushROSNamespace, SetParameter, SetRemap

from launch import Action

from ...model import Pallet
from ..launching import CONFIG, SHARE, Given, fixed_frame, number, our_node, verbatim
from ..parameters import values_of
from . import layout

CONTROLLERS = CONFIG / "moveit" / "controllers.yaml"

# What `cell` reads.
ARGUMENTS = {
    "namespace": ("", "the cell's namespace, which holds its TF topics too"),
    "pallet": ("euro", "a preset's name, or LxWxH in mm"),
    "params_file": ("", "parameters for planner_node and arm_node, on top of config/cell.yaml"),
    "journal_dir": ("", "the journal's folder; empty: a temporary one, so every run starts afresh"),
    "speed": ("0.5", "share of the joints' speed and acceleration limits, up to 1"),
    "rviz": ("true", "open RViz"),
}
CHOICES = {"rviz": ["true", "false"]}


def robot_description(**arguments: str) -> str:
    """The URDF; `arguments` are those of the xacro file."""
    return str(xacro.process_file(str(SHARE / "urdf/arm.urdf.xacro"), mappings=arguments).toxml())


def cell(
    given: Given,
    urdf: str,
    others: Sequence[Action],
    *,
    use_sim_time: bool = False,
    planner: Mapping[str, Any] | None = None,
    arm: Mapping[str, Any] | None = None,
) -> list[Action]:
    """Planner, arm node, MoveIt, controllers, frames and RViz, in one namespace with `others`.

    `others` must bring a controller manager, a gripper and the boxes. `planner` and `arm` are
    further parameters for those nodes.
    """
    files = [CONFIG / "planner.yaml", CONFIG / "cell.yaml"]
    if given["params_file"]:
        files.append(Path(given["params_file"]))
    journal = {"journal_dir": given["journal_dir"] or temporary_folder()}
    speed = number(given, "speed")
    planner = {**journal, **values_of(Pallet.parse(given["pallet"])), **(planner or {})}
    ready = (CONFIG / "moveit" / "ready.yaml").read_text(encoding="utf-8")
    arm = {**journal, "ready_posture": ready, "speed": speed, "acceleration": speed, **(arm or {})}
    actions = [
        PushROSNamespace(given["namespace"]),
        SetParameter("use_sim_time", use_sim_time),
        SetRemap("/tf", "tf"),
        SetRemap("/tf_static", "tf_static"),
        our_node("planner_node", files, planner),
        our_node("arm_node", files, arm, respawn=True),
        fixed_frame(layout.PALLET_FRAME, layout.WORLD_FRAME, (*layout.PALLET_ORIGIN, 0)),
        fixed_frame(layout.PICK_FRAME, layout.WORLD_FRAME, (*layout.PICK_STATION, 0)),
        *robot(urdf),
        *others,
    ]
    if given["rviz"] == "true":
        view = ["-d", str(CONFIG / "cell.rviz")]
        actions.append(Node(package="rviz2", executable="rviz2", arguments=view))
    return [GroupAction(actions)]


def mock_hardware() -> Node:
    """A controller manager, for the URDF's default hardware."""
    return Node(
        package="controller_manager",
        executable="ros2_control_node",
        parameters=[CONTROLLERS],
        ros_arguments=["--log-level", "warn"],
        on_exit=Shutdown(reason="ros2_control_node has stopped"),
    )


def robot(urdf: str) -> list[Action]:
    """The arm's TF, its `move_group` and its controllers."""
    srdf = (CONFIG / "moveit" / "arm.srdf").read_text(encoding="utf-8")
    return [
        Node(
            package="robot_state_publisher",
            executable="robot_state_publisher",
            parameters=[verbatim({"robot_description": urdf})],
            on_exit=Shutdown(reason="robot_state_publisher has stopped"),
        ),
        Node(
            package="moveit_ros_move_group",
            executable="move_group",
            parameters=[
                CONFIG / "moveit" / "move_group.yaml",
                verbatim({"robot_description": urdf, "robot_description_semantic": srdf}),
            ],
            ros_arguments=["--log-level", "warn"],
            on_exit=Shutdown(reason="move_group has stopped"),
        ),
        Node(
            package="controller_manager",
            executable="spawner",
            arguments=[
                *("joint_state_broadcaster", "arm_controller"),
                *("--param-file", str(CONTROLLERS)),
                *("--switch-timeout", "60"),  # s; a simulation may be slow to take its first step
            ],
        ),
    ]


def temporary_folder() -> str:
    """A folder that lasts as long as the launch."""
    folder = tempfile.mkdtemp(prefix="palletizer-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder
