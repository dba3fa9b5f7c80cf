"""Launches the arm that this package ships, on mock hardware or in Gazebo."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

import xacro
from ament_index_python import PackageNotFoundError, get_package_prefix
from launch.actions import GroupAction, Shutdown
from launch.events.process import ProcessExited
from launch.logging import get_logger
from launch_ros.actions import Node, PushROSNamespace, SetParameter, SetRemap

from launch import Action, LaunchContext

from ...model import InputError
from ..launch_arguments import Given, Values, parameters_for
from ..launching import (
    CONFIG,
    OPERATOR_ARGUMENTS,
    SHARE,
    STATION_ARGUMENTS,
    configured,
    fixed_frame,
    fixed_frames,
    frame_names,
    journal_values,
    number,
    operator_page,
    pallet_values,
    station_values,
    temporary_folder,
    verbatim,
    wants_window,
    warn,
)
from ..parameter_files import NodeParameters
from . import layout

CONTROLLERS = CONFIG / "moveit" / "controllers.yaml"
_FILES = (CONFIG / "planner.yaml", CONFIG / "cell.yaml")

# What `cell` reads.
ARGUMENTS = {
    "namespace": ("", "the cell's namespace, which holds its TF topics too"),
    "pallet": ("euro", "a preset's name, or LxWxH in mm"),
    **STATION_ARGUMENTS,
    **OPERATOR_ARGUMENTS,
    "params_file": ("", "your parameters, on top of config/cell.yaml"),
    "journal_dir": ("", "the journal's folder; empty: as in params_file, else a temporary one"),
    "speed": ("0.5", "share of the joints' speed and acceleration limits, up to 1"),
    "rviz": ("true", "open RViz"),
}
CHOICES = {"rviz": ["true", "false"]}


def robot_description(**arguments: str) -> str:
    """The URDF; `arguments` are those of the xacro file."""
    return str(xacro.process_file(str(SHARE / "urdf/arm.urdf.xacro"), mappings=arguments).toxml())


def planner_parameters(given: Given, defaults: Values | None = None) -> NodeParameters:
    ours: list[Path | Values] = [*_FILES, {"journal_dir": temporary_folder()}, defaults or {}]
    arguments = {
        "pallet": pallet_values(given),
        "open_pallets": station_values(given),
        "journal_dir": journal_values(given),
    }
    return parameters_for("planner_node", given, ours, arguments)


def _arm_parameters(given: Given, defaults: Values) -> NodeParameters:
    ready = (CONFIG / "moveit" / "ready.yaml").read_text(encoding="utf-8")
    ours: list[Path | Values] = [*_FILES, {"ready_posture": ready}, defaults]
    speed = number(given, "speed")
    arguments = {
        "speed": {"speed": speed, "acceleration": speed},
        "journal_dir": journal_values(given),
    }
    return parameters_for("arm_node", given, ours, arguments)


def cell(
    given: Given,
    urdf: str,
    others: Sequence[Action],
    *,
    use_sim_time: bool = False,
    floor: layout.Layout = layout.ROOMY,
    planner: Values | None = None,
    arm: Values | None = None,
) -> list[Action]:
    """Planner, arm node, MoveIt, controllers, frames and RViz, in one namespace with `others`.

    `others` must bring a controller manager, a gripper and the boxes. `planner` and `arm` are
    further parameters for those nodes, which `params_file` overrides.
    """
    planners = planner_parameters(given, planner)
    frames = frame_names(planners)
    if len(frames) > (most := len(floor.stations)):
        raise InputError(f"open_pallets is {len(frames)}, but this cell has {most} stations")
    # The arm's logbook must last as long as the planner's journal.
    arms = _arm_parameters(given, {"journal_dir": planners.get("journal_dir", str), **(arm or {})})
    actions = [
        PushROSNamespace(given["namespace"]),
        SetParameter("use_sim_time", use_sim_time),
        SetRemap("/tf", "tf"),
        SetRemap("/tf_static", "tf_static"),
        configured("planner_node", planners),
        configured("arm_node", arms, respawn=True),
        *fixed_frames(frames, layout.WORLD_FRAME, floor.stations),
        fixed_frame(layout.PICK_FRAME, layout.WORLD_FRAME, (*floor.pick_station, 0)),
        *operator_page(given),
        *robot(urdf),
        *others,
    ]
    if wants_window(given, "rviz") and _has_rviz():
        view = ["-d", str(CONFIG / "cell.rviz")]
        actions.append(Node(package="rviz2", executable="rviz2", arguments=view))
    return [GroupAction(actions)]


def mock_hardware() -> Node:
    """A controller manager, for the URDF's default hardware."""
    return Node(
        package="controller_manager",
        executable="ros2_control_node",
        parameters=[CONTROLLERS, CONFIG / "moveit" / "mock.yaml"],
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
                # In this sequence: the arm node begins once the joints are reported.
                *("arm_controller", "joint_state_broadcaster"),
                *("--controller-manager-timeout", "120"),  # s; Gazebo may fail to load it
                *("--service-call-timeout", "60"),  # s; asking again to load a controller fails
                *("--param-file", str(CONTROLLERS)),
                *("--switch-timeout", "60"),  # s; a simulation may be slow to take its first step
            ],
            on_exit=_end_without_controllers,
        ),
    ]


def _end_without_controllers(spawner: ProcessExited, context: LaunchContext) -> list[Action]:
    """The arm node would wait for them for ever."""
    if context.is_shutdown or spawner.returncode == 0:
        return []
    reason = "the arm's controllers did not start; the cause is above"
    get_logger("launch").error(reason)
    return [Shutdown(reason=reason)]


def _has_rviz() -> bool:
    try:
        get_package_prefix("rviz2")
    except PackageNotFoundError:
        warn("the package rviz2 is not installed, so the cell runs as with rviz:=false")
        return False
    return True
