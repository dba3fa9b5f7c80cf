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
from palletizer_ros.nodes.launching import (
    SHARE,
    STREAM_ARGUMENTS,
    Given,
    describe,
    our_node,
    stream,
)

FIXED = {"journal_dir": ""}  # a world begins with an empty pallet, and so must the journal
ARGUMENTS = {
    **STREAM_ARGUMENTS,
    **{name: entry for name, entry in bringup.ARGUMENTS.items() if name not in FIXED},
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
    # A bad order is refused here: Gazebo is slow to stop while it starts.
    Stream(**stream(given)).boxes(warn=lambda _: None)
    urdf = robot_urdf(SHARE / "worlds", bringup.CONTROLLERS, given["namespace"])
    folder = Path(bringup.temporary_folder())
    world = write_world(SHARE / "worlds", folder, Pallet.parse(given["pallet"]), urdf)
    plugins = Path(get_package_prefix("gz_ros2_control"), "lib")
    line = {**stream(given), "freeze": given["freeze"] == "true", "use_sim_time": False}
    others = [
        SetEnvironmentVariable("GZ_IP", os.environ.get("GZ_IP", "127.0.0.1")),
        AppendEnvironmentVariable("GZ_SIM_SYSTEM_PLUGIN_PATH", str(plugins)),
        gazebo("server", "-s", "-r", str(world)),
        Node(
            package="ros_gz_bridge",
            executable="parameter_bridge",
            arguments=["/clock@rosgraph_msgs/msg/Clock[gz.msgs.Clock"],
        ),
        our_node("gazebo_node", values=line),
    ]
    if given["gui"] == "true":
        others.append(gazebo("window", "-g"))
    arm = {
        "holding_topic": "gripper/holding",
        "locate_service": "locate_box",
        # The simulated arm is rigid, and a box below may lean by the contact tolerance.
        "release_height": 0.003,
    }
    return bringup.cell({**given, **FIXED}, urdf, others, use_sim_time=True, arm=arm)


def gazebo(part: str, *arguments: str) -> ExecuteProcess:
    return ExecuteProcess(
        cmd=["gz", "sim", *arguments],
        name=f"gazebo_{part}",
        output="screen",
        on_exit=Shutdown(reason=f"Gazebo's {part} has stopped"),
    )
