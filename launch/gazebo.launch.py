"""The whole cell in Gazebo Harmonic: the same planner, arm node and MoveIt, under physics."""

from __future__ import annotations

import os
import shutil
from pathlib import Path
from typing import Any

from ament_index_python import get_package_prefix
from launch.actions import (
    AppendEnvironmentVariable,
    ExecuteProcess,
    RegisterEventHandler,
    SetEnvironmentVariable,
    Shutdown,
)
from launch.event_handlers import OnProcessIO
from launch.events.process import ProcessIO
from launch.logging import get_logger
from launch_ros.actions import Node

from launch import Action, LaunchDescription
from palletizer_ros.model import InputError, Pallet
from palletizer_ros.nodes.arm import bringup, layout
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
    number,
    stream,
    temporary_folder,
    wants_window,
)
from palletizer_ros.nodes.parameter_files import NodeParameters

ARGUMENTS = {
    **STREAM_ARGUMENTS,
    **{name: entry for name, entry in bringup.ARGUMENTS.items() if name != "journal_dir"},
    "rviz": ("false", "open RViz"),
    "gui": ("true", "open Gazebo's window"),
    "freeze": ("false", "make each box static once it is confirmed: fast, but a stack cannot fall"),
    "loose_pallets": ("0", "with freeze: so many pallets, the first, stay loose"),
    "record_dir": ("", "a folder for the run's report and poses; empty: none"),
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
    planner = bringup.planner_parameters(given)
    if (stations := len(frame_names(planner))) > 2:
        raise InputError(f"open_pallets is {stations}, but this cell has 2 stations")
    pallet = deck(planner)
    floor = layout.simulated(stations, pallet)
    world = write_world(SHARE / "worlds", folder, pallet, urdf, floor)
    plugins = Path(get_package_prefix("gz_ros2_control"), "lib")
    arguments = namesakes(
        {
            **stream(given),
            "freeze": given["freeze"] == "true",
            "loose_pallets": number(given, "loose_pallets", int),
            "record_dir": given["record_dir"],
        }
    )
    line = parameters_for("gazebo_node", given, [], arguments)
    line.set(
        {
            "use_sim_time": False,
            "stations": stations,
            "deck_length": pallet.length / 1000,
            "buffer": planner.get("buffer", int, 1),
        }
    )
    others = [
        SetEnvironmentVariable("GZ_IP", os.environ.get("GZ_IP", "127.0.0.1")),
        AppendEnvironmentVariable("GZ_SIM_SYSTEM_PLUGIN_PATH", str(plugins)),
        *gazebo("server", "-s", "-r", str(world)),
        Node(
            package="ros_gz_bridge",
            executable="parameter_bridge",
            arguments=["/clock@rosgraph_msgs/msg/Clock[gz.msgs.Clock"],
            on_exit=Shutdown(reason="the bridge for /clock has stopped"),
        ),
        configured("gazebo_node", line),
    ]
    if wants_window(given, "gui"):
        others += gazebo("window", "-g")
    arm = {
        "holding_topic": "gripper/holding",
        "locate_service": "locate_box",
        "stop_to_locate": False,  # the camera is not on the arm
        # The simulated arm is rigid, and a box below may lean by the contact tolerance.
        "release_height": 0.003,
        "conveyor.length": floor.conveyor_length,
        "use_sim_time": False,  # it has no use for /clock, which is costly to follow
    }
    return bringup.cell(
        given, urdf, others, use_sim_time=True, floor=floor, planner=shoulders(floor), arm=arm
    )


def shoulders(floor: layout.Layout) -> dict[str, Any]:
    """Where the arm stands, for the planner. Each pallet is begun in the corner farthest away."""
    values: dict[str, Any] = {}
    for station in range(len(floor.stations)):
        x, y = floor.base_seen_from(station)
        prefix = f"station_{station}." if station else ""
        values |= {f"{prefix}shoulder_x": round(x, 3), f"{prefix}shoulder_y": round(y, 3)}
        if station:
            values[f"{prefix}start_corner"] = "min-x-max-y"
    return values


def deck(planner: NodeParameters) -> Pallet:
    """The planner's, which `params_file` may have set."""
    length, width = (planner.get(f"pallet.{edge}", float) * 1000 for edge in ("length", "width"))
    return Pallet(length=length, width=width)


def gazebo(part: str, *arguments: str) -> list[Action]:
    """Its output is shown, save for one warning a second about what `worlds/` has asked for."""
    logger = get_logger(f"gazebo_{part}")

    def show(event: ProcessIO) -> None:
        for line in event.text.decode(errors="replace").splitlines():
            if "No clock received, using time argument" not in line:
                logger.info(line)

    process = ExecuteProcess(
        cmd=["gz", "sim", *arguments],
        name=f"gazebo_{part}",
        output={},
        on_exit=Shutdown(reason=f"Gazebo's {part} has stopped"),
    )
    shown = OnProcessIO(target_action=process, on_stdout=show, on_stderr=show)
    return [RegisterEventHandler(shown), process]
