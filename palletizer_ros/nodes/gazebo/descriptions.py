"""The world, the robot and the boxes as Gazebo reads them, made from the templates in `worlds/`."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from xml.etree import ElementTree

import xacro

from ...model import Box, Pallet
from ..arm import layout
from ..colours import colour_of

WORLD = "cell"
ROBOT = "arm"
GRIPPER_LINK = "gripper_link"  # its origin is the middle of the suction face
PLATE_LINK = "conveyor_plate"
DRIVE_TOPIC = "/conveyor/position"

PLATE_LENGTH = 2 * layout.CONVEYOR_RUN_OUT  # m
TRAVEL = layout.CONVEYOR_SIZE[0] - PLATE_LENGTH  # m, from the infeed to the pick station
INFEED = (layout.PICK_STATION[0] - TRAVEL, *layout.PICK_STATION[1:])

_DENSITY = 150e-9  # kg/mm³, of a box whose weight is unknown: physics needs a mass


def model_name(box_id: str) -> str:
    """A box's name in Gazebo, where most punctuation has a meaning. No two ids share one."""
    return "box_" + re.sub(r"[^A-Za-z0-9-]", lambda match: f"_{ord(match[0]):x}_", box_id)


def link_name(box_id: str) -> str:
    return f"link_of_{model_name(box_id)}"


def box_sdf(worlds: Path, box: Box, *, frozen: bool = False) -> str:
    return _expand(
        worlds / "box.sdf.xacro",
        {
            "model": model_name(box.id),
            "link": link_name(box.id),
            "frozen": str(frozen).lower(),
            "length": box.length / 1000,
            "width": box.width / 1000,
            "height": box.height / 1000,
            "mass": box.weight or box.volume * _DENSITY,
            "colour": _vector(colour_of(box)),
        },
    )


def robot_urdf(worlds: Path, controllers: Path, namespace: str) -> str:
    """The arm on Gazebo's hardware."""
    return _expand(
        worlds / "arm.urdf.xacro",
        {
            "hardware": "gz_ros2_control/GazeboSimSystem",
            "controllers": controllers,
            "namespace": "/" + namespace.strip("/"),
        },
    )


def write_world(worlds: Path, folder: Path, pallet: Pallet, urdf: str) -> Path:
    """Write the world, and the robot that it includes, into `folder`. Returns the world's file."""
    robot_file, world_file = folder / "arm.urdf", folder / "cell.sdf"
    length, width, height = layout.CONVEYOR_SIZE
    world = _expand(
        worlds / "cell.sdf.xacro",
        {
            "world": WORLD,
            "robot": ROBOT,
            "robot_file": robot_file,
            "pallet_origin": _vector(layout.PALLET_ORIGIN),
            "pallet_length": pallet.length / 1000,
            "pallet_width": pallet.width / 1000,
            "deck_thickness": layout.DECK_THICKNESS,
            "conveyor_foot": _vector((*layout.CONVEYOR_CENTRE[:2], 0)),
            "conveyor_length": length,
            "conveyor_width": width,
            "conveyor_height": height,
            "infeed": _vector(INFEED),
            "plate_length": PLATE_LENGTH,
            "plate_link": PLATE_LINK,
            "drive_topic": DRIVE_TOPIC,
        },
    )
    robot_file.write_text(_without_speed_limits(urdf), encoding="utf-8")
    world_file.write_text(world, encoding="utf-8")
    return world_file


def _without_speed_limits(urdf: str) -> str:
    """In DART, a joint that reaches its speed limit runs on unbidden. MoveIt holds the limits."""
    robot = ElementTree.fromstring(urdf)
    for limit in robot.iterfind("joint/limit"):
        limit.set("velocity", "1000")
    return ElementTree.tostring(robot, encoding="unicode")


def _expand(template: Path, arguments: Mapping[str, object]) -> str:
    mappings = {name: str(value) for name, value in arguments.items()}
    return str(xacro.process_file(str(template), mappings=mappings).toprettyxml(indent="  "))


def _vector(values: Iterable[float]) -> str:
    return " ".join(f"{value:.6g}" for value in values)
