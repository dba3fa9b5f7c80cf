"""The world, the robot and the boxes as Gazebo reads them, made from the templates in `worlds/`."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache
from pathlib import Path

import xacro

from ...model import Box, Pallet
from ..arm import layout
from ..colours import colour_of
from .cartons import mass_of, size_of
from .robot import as_simulated

WORLD = "cell"
ROBOT = "arm"

PATCHES = 8  # of belt, each for one box
PATCH_LENGTH = 2 * layout.CONVEYOR_RUN_OUT  # m


def patch_name(patch: int) -> str:
    return f"patch_{patch}"


def infeed(floor: layout.Layout) -> tuple[float, float, float]:
    """Where boxes are put on the belt."""
    return (floor.conveyor_start + PATCH_LENGTH / 2, *floor.pick_station[1:])


@lru_cache(maxsize=4096)
def model_name(box_id: str) -> str:
    """A box's name in Gazebo, where most punctuation has a meaning. No two ids share one."""
    return "box_" + re.sub(r"[^A-Za-z0-9-]", lambda match: f"_{ord(match[0]):x}_", box_id)


def link_name(model: str) -> str:
    return f"link_of_{model}"


def box_sdf(worlds: Path, box: Box, *, patch: int | None = None, frozen: bool = False) -> str:
    """`patch` is the patch of belt that is to carry it."""
    length, width, height = size_of(box)
    return _expand(
        worlds / "box.sdf.xacro",
        {
            "model": model_name(box.id),
            "link": link_name(model_name(box.id)),
            "frozen": str(frozen).lower(),
            "length": length,
            "width": width,
            "height": height,
            "mass": mass_of(box),
            "mask": 1 if patch is None else 1 | 2 << patch,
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


def write_world(
    worlds: Path, folder: Path, pallet: Pallet, urdf: str, floor: layout.Layout
) -> Path:
    """Write the world, and the robot that it includes, into `folder`. Returns the world's file."""
    robot_file, world_file = folder / "arm.urdf", folder / "cell.sdf"
    _, width, height = layout.CONVEYOR_SIZE
    middle = floor.conveyor_start + floor.conveyor_length / 2
    stations = {
        f"station_{station}": _vector((x, y, z, 0, 0, yaw))
        for station, (x, y, z, yaw) in enumerate(floor.stations)
    }
    world = _expand(
        worlds / "cell.sdf.xacro",
        {
            "world": WORLD,
            "robot": ROBOT,
            "robot_file": robot_file,
            **stations,
            "two_stations": len(stations) > 1,
            "pallet_length": pallet.length / 1000,
            "pallet_width": pallet.width / 1000,
            "deck_thickness": layout.DECK_THICKNESS,
            "conveyor_foot": _vector((middle, floor.pick_station[1], 0)),
            "conveyor_length": floor.conveyor_length,
            "conveyor_width": width,
            "conveyor_height": height,
            "infeed": _vector(infeed(floor)),
            "patches": PATCHES,
            "patch_length": PATCH_LENGTH,
        },
    )
    robot_file.write_text(as_simulated(urdf), encoding="utf-8")
    world_file.write_text(world, encoding="utf-8")
    return world_file


def _expand(template: Path, arguments: Mapping[str, object]) -> str:
    mappings = {name: str(value) for name, value in arguments.items()}
    return str(xacro.process_file(str(template), mappings=mappings).toprettyxml(indent="  "))


def _vector(values: Iterable[float]) -> str:
    return " ".join(f"{value:.9g}" for value in values)
