"""Between messages, in metres and quaternions, and the model, in millimetres."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import replace
from functools import cache
from itertools import permutations

import numpy as np
from geometry_msgs.msg import Point, Pose, Vector3
from std_msgs.msg import Header
from transforms3d.quaternions import mat2quat, quat2mat

from .. import msg
from ..cell.measuring import Measurement
from ..cell.relief import own_height
from ..model import Box, InputError, Placement, Size
from ..model.box import EDGES
from ..model.units import MAX_LENGTH, NOISE, finite, round_up

NO_LIMIT = -1.0  # as a message's max_load
NO_RANK = -1  # as its stack_class or stop

# No box is this long, and no box's longest edge has fewer millimetres.
_SUSPECT_EDGE = 10  # m

_Axes = tuple[int, ...]  # which of a box's own axes lies along the pallet's x, y and z


def box_from(message: msg.Box) -> Box:
    """Refuses bad values, in the message's own names and units."""
    length, width, height = _edges("size", message.size)
    if finite("mass", message.mass) < 0:
        raise InputError(f"mass must be 0 kg or more, not {message.mass:g}")
    if finite("max_load", message.max_load) < 0 and message.max_load != NO_LIMIT:
        raise InputError(f"max_load must be 0 kg or more, or -1 for none, not {message.max_load:g}")
    _numbers("pose", message.pose.pose)
    return Box(
        id=message.id,
        sku=message.sku,
        length=length,
        width=width,
        height=height,
        weight=message.mass,
        max_load=None if message.max_load == NO_LIMIT else message.max_load,
        upright=not (message.may_tip or message.upright_edges),
        upright_edges=message.upright_edges,
        stack_class=_rank("stack_class", message.stack_class),
        stop=_rank("stop", message.stop),
        order_id=message.order_id,
        exact_size=(message.size.x * 1000, message.size.y * 1000, message.size.z * 1000),
    )


def box_message(box: Box) -> msg.Box:
    return msg.Box(
        id=box.id,
        sku=box.sku,
        size=vector(box.size),
        mass=box.weight,
        max_load=NO_LIMIT if box.max_load is None else box.max_load,
        may_tip=not box.upright,
        upright_edges="h" if box.upright and box.upright_edges else box.upright_edges,
        stack_class=NO_RANK if box.stack_class is None else box.stack_class,
        stop=NO_RANK if box.stop is None else box.stop,
        order_id=box.order_id,
    )


def exact_box_message(box: Box) -> msg.Box:
    """With its size as it was given, since the planner knows which way to round."""
    message = box_message(box)
    message.size = vector(box.exact_size)
    return message


def measurement_from(box: Box, pose: Pose, name: str = "pose") -> Measurement:
    """Where a box lies, taken as the nearest way to lay it square with the pallet."""
    x, y, z, *quaternion = _numbers(name, pose)
    if not 0.9 < math.hypot(*quaternion) < 1.1:
        raise InputError(f"{name}.orientation must be a unit quaternion")
    if max(map(abs, (x, y, z))) > MAX_LENGTH / 1000:
        raise InputError(f"{name}.position is ({x:g}, {y:g}, {z:g}) m: millimetres sent as metres?")
    # A cuboid is the same after half a turn, so signs do not matter.
    cosines = np.abs(quat2mat(quaternion))
    axes = max(permutations(range(3)), key=lambda axes: cosines[range(3), axes].sum())
    return Measurement(
        centre=(x * 1000, y * 1000, z * 1000),
        size=_laid(box.size, axes),
        skew=math.acos(min(1.0, cosines[range(3), axes].min())),
    )


def lying_from(message: msg.Placement, box: Box, size_tolerance: int = 0) -> Measurement:
    """Where a placement message has its box. Its `size`, where set, says which way round."""
    measurement = measurement_from(box, message.pose.pose)
    if message.size == Vector3():
        return measurement
    edges = _edges("size", message.size)
    given = [getattr(message.size, axis) * 1000 for axis in "xyz"]
    for axes in permutations(range(3)):
        if all(abs(box.exact_size[axis] - given[n]) < 1 - NOISE for n, axis in enumerate(axes)):
            # Whole millimetres say how the box was rounded. Fractions leave that to the box.
            is_whole = all(abs(edge - round(edge)) <= NOISE for edge in given)
            return replace(measurement, size=edges if is_whole else _laid(box.size, axes))
    pairs = zip(sorted(edges), sorted(box.size), strict=True)
    if size_tolerance and all(abs(planned - own) <= size_tolerance for planned, own in pairs):
        return replace(measurement, size=edges)
    within = f", within {size_tolerance} mm (size_tolerance)" if size_tolerance else ""
    raise InputError(f"size {edges} is no way to lay a box of {box.size} mm{within}")


def placement_from(message: msg.Placement, size_tolerance: int = 0) -> Placement:
    box = box_from(message.box)
    lying = lying_from(message, box, size_tolerance)
    offset = (0, 0)
    if message.tool_pose.header.frame_id:
        x, y, _ = measurement_from(box, message.tool_pose.pose, "tool_pose").centre
        offset = (round(x - lying.centre[0]), round(y - lying.centre[1]))
    return Placement(
        box=box,
        position=lying.corner,
        size=lying.size,
        grip_offset=offset,
        size_tolerance=size_tolerance,
    )


def placement_message(
    placement: Placement, header: Header, lift: float, underside: float | None = None
) -> msg.Placement:
    """The box and its poses, with the approach `lift` mm above the grip.

    The poses are of the box at its own height, on `underside` mm or else where the plan has it.
    """
    (x, y, _), (along_x, along_y) = placement.centre, placement.grip_offset
    base = placement.position[2] if underside is None else underside
    top = base + own_height(placement)
    # Half a turn about x, or about the diagonal between x and y.
    down = (0.0, 1.0, 0.0, 0.0)
    if placement.size[0] < placement.size[1]:
        down = (0.0, math.sqrt(0.5), math.sqrt(0.5), 0.0)

    message = msg.Placement(box=box_message(placement.box), size=vector(placement.size))
    for stamped, position, turn in (
        (message.pose, (x, y, (base + top) / 2), _quaternion(_axes(placement))),
        (message.tool_pose, (x + along_x, y + along_y, top), down),
        (message.approach_pose, (x + along_x, y + along_y, top + lift), down),
    ):
        stamped.header = header
        fill_pose(stamped.pose, (each / 1000 for each in position), turn)
    return message


def fill_pose(pose: Pose, position: Iterable[float], turn: Iterable[float]) -> None:
    """From metres, and w, x, y and z.

    A message builds its default parts even when it is given others, so to fill those in is cheaper.
    """
    at, q = pose.position, pose.orientation
    at.x, at.y, at.z = position
    q.w, q.x, q.y, q.z = turn


def vector(millimetres: Iterable[float]) -> Vector3:
    x, y, z = millimetres
    return Vector3(x=x / 1000, y=y / 1000, z=z / 1000)


def point(millimetres: Iterable[float]) -> Point:
    x, y, z = millimetres
    return Point(x=x / 1000, y=y / 1000, z=z / 1000)


def _edges(name: str, size: Vector3) -> Size:
    metres = [finite(f"{name}.{axis}", getattr(size, axis)) for axis in "xyz"]
    for axis, edge in zip("xyz", metres, strict=True):
        if edge <= 0:
            raise InputError(f"{name}.{axis} must be above 0 m, not {edge:g}")
    if max(metres) >= _SUSPECT_EDGE:
        given = " x ".join(f"{edge:g}" for edge in metres)
        raise InputError(f"{name} is {given} m: these look like millimetres (mm); send metres")
    x, y, z = (round_up(name, edge * 1000) for edge in metres)
    return (x, y, z)


def _rank(name: str, value: int) -> int | None:
    if value < NO_RANK:
        raise InputError(f"{name} must be 0 or more, or -1 for none, not {value}")
    return None if value == NO_RANK else value


def _numbers(name: str, pose: Pose) -> list[float]:
    """x, y, z, then the quaternion's w, x, y, z."""
    return [
        *(finite(f"{name}.position.{axis}", getattr(pose.position, axis)) for axis in "xyz"),
        *(finite(f"{name}.orientation.{part}", getattr(pose.orientation, part)) for part in "wxyz"),
    ]


def _laid(size: Size, axes: _Axes) -> Size:
    return (size[axes[0]], size[axes[1]], size[axes[2]])


def _axes(placement: Placement) -> _Axes:
    """Of the ways to lay a box with equal edges, the one that keeps it upright, then unturned."""
    ways = sorted(permutations(range(3)), key=lambda axes: axes[2] != 2)
    own = placement.own_size
    fitting = [axes for axes in ways if _laid(placement.box.size, axes) == own]
    allowed = placement.box.upright_edges or EDGES
    return next((axes for axes in fitting if EDGES[axes[2]] in allowed), fitting[0])


@cache
def _quaternion(axes: _Axes) -> tuple[float, ...]:
    matrix = np.eye(3)[list(axes)]
    matrix[0] *= np.sign(np.linalg.det(matrix))  # a rotation, not a mirror
    return tuple(map(float, mat2quat(matrix)))
