"""The whole cell in Gazebo Harmonic: the same planner, arm node and MoveIt, under physics."""

from __future__ import annotations

import os
import shutil
from pathlib import Path

from ament_index_python import get_package_prefix
from launch.actions import (
    AppendEnvironmentVariable,
    ExecuteProcess,
    SetEnvironmentVariable,
    Shutdown,
)
from launch_ros.actions import Node

from launch import Action, LaunchDescription
from palletizer_ros.model import InputError, Pallet
from palletizer_ros.nodes.arm import bringup
from palletizer_ros.nodes.feeder import Stream
from palletizer_ros.nodes.gazebo.descriptions import robot_urdf, write_world
from palletizer_ros.nodes.gazebo.versions import installed_modules
from palletizer_ros.nodes.launch_arguments import Given, namesakes, parameters_for
from palletizer_ros.nodes.launching import (
    SHARE,
    STREAM_ARGUMENTS,
    configured,
    describe,
    frame_names,
    stream,
    temporary_folder,
    wants_window,
)

ARGUMENTS = {
    **STREAM_ARGUMENTS,
    **{name: entry for name, entry in bringup.ARGUMENTS.items() if name != "journal_dir"},
    "rviz": ("false", "open RViz"),
    "gui": ("true", "open Gazebo's window"),
    "freeze": ("false", "make each box static once it is confirmed: fast, but a stack cannot fall"),
}
CHOICES = {name: ["true", "false"] for name in ("rviz", "gui", "freeze")}


def generate_launch_description() -> LaunchDescription:
    return describe(ARGUMENTS, nodes, CHOICES)


def nodes(given: Given) -> list[Action]:
    if not shutil.which("gz"):
        raise InputError("the `gz` command is not on the PATH: install Gazebo Harmonic")
    # Missing modules and a bad order are refused here: Gazebo is slow to stop while it starts.
    installed_modules()
    Stream(**stream(given)).boxes(warn=lambda _: None)
    urdf = robot_urdf(SHARE / "worlds", bringup.CONTROLLERS, given["namespace"])
    folder = Path(temporary_folder())
    # A world begins with an empty pallet, and so must the journal, whatever params_file says.
    given["journal_dir"] = str(folder / "journal")
    given.typed |= {"journal_dir"}
    if len(frame_names(bringup.planner_parameters(given))) > 1:
        raise InputError("open_pallets must be 1: the Gazebo cell has one station")
    world = write_world(SHARE / "worlds", folder, deck(given), urdf)
    plugins = Path(get_package_prefix("gz_ros2_control"), "lib")
    arguments = namesakes({**stream(given), "freeze": given["freeze"] == "true"})
    line = parameters_for("gazebo_node", given, [], arguments)
    line.set({"use_sim_time": False})
    others = [
        SetEnvironmentVariable("GZ_IP", os.environ.get("GZ_IP", "127.0.0.1")),
        AppendEnvironmentVariable("GZ_SIM_SYSTEM_PLUGIN_PATH", str(plugins)),
        gazebo("server", "-s", "-r", str(world)),
        Node(
            package="ros_gz_bridge",
            executable="parameter_bridge",
            arguments=["/clock@rosgraph_msgs/msg/Clock[gz.msgs.Clock"],
        ),
        configured("gazebo_node", line),
    ]
    if wants_window(given, "gui"):
        others.append(gazebo("window", "-g"))
    arm = {
        "holding_topic": "gripper/holding",
        "locate_service": "locate_box",
        # The simulated arm is rigid, and a box below may lean by the contact tolerance.
        "release_height": 0.003,
    }
    return bringup.cell(given, urdf, others, use_sim_time=True, arm=arm)


def deck(given: Given) -> Pallet:
    """The planner's, which `params_file` may have set."""
    planner = bringup.planner_parameters(given)
    length, width = (planner.get(f"pallet.{edge}", float) * 1000 for edge in ("length", "width"))
    return Pallet(length=length, width=width)


def gazebo(part: str, *arguments: str) -> ExecuteProcess:
    return ExecuteProcess(
        cmd=["gz", "sim", *arguments],
        name=f"gazebo_{part}",
        output="screen",
        on_exit=Shutdown(reason=f"Gazebo's {part} has stopped"),
    )
