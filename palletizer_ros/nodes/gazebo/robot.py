"""Gazebo's copy of the robot, and the solids that it collides with."""

from __future__ import annotations

from collections.abc import Iterator
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

import numpy as np
from transforms3d import affines, euler

from .contact import STROKE, Array, Cuboid

GRIPPER_LINK = "gripper_link"  # its origin is the middle of the suction face, z out of it


def as_simulated(urdf: str) -> str:
    """With what DART needs changed, and with soft suction cups."""
    robot = ElementTree.fromstring(urdf)
    # In DART, a joint that reaches its speed limit runs on unbidden. The arm node holds the limits.
    for limit in robot.iterfind("joint/limit"):
        limit.set("velocity", "1000")
    # Its collision detector knows no cylinders.
    for shape in robot.iterfind("link/collision/geometry/cylinder"):
        size = size_in(shape)
        shape.tag, shape.attrib = "box", {"size": _text(size)}
    # The cups give, so the plate is hard only from a stroke behind its face.
    for origin in robot.iterfind(f"link[@name='{GRIPPER_LINK}']/collision/origin"):
        origin.set("xyz", _text(_numbers(origin, "xyz") - (0, 0, STROKE)))
    return ElementTree.tostring(robot, encoding="unicode")


def solids(urdf: str) -> Iterator[tuple[str, Cuboid]]:
    """Each link that moves, with the cuboid that it is in Gazebo, in its own frame."""
    robot = ElementTree.fromstring(as_simulated(urdf))
    moving = {child.get("link") for child in robot.iterfind("joint[@type='revolute']/child")}
    for link in robot.iterfind("link"):
        if (name := link.attrib["name"]) in {*moving, GRIPPER_LINK}:
            for part in link.iterfind("collision"):
                (shape,) = part.iterfind("geometry/*")
                yield name, Cuboid(origin_of(part), size_in(shape))


def origin_of(part: Element) -> Array:
    """Of a URDF's `collision` or `visual`."""
    (origin,) = part.iterfind("origin")
    rotation = euler.euler2mat(*_numbers(origin, "rpy"))
    return np.asarray(affines.compose(_numbers(origin, "xyz"), rotation, np.ones(3)))


def size_in(shape: Element) -> Array:
    """Of a URDF's `box`, or of the cuboid round a `cylinder`."""
    if shape.tag == "box":
        return _numbers(shape, "size")
    diameter = 2 * float(shape.attrib["radius"])
    return np.array([diameter, diameter, float(shape.attrib["length"])])


def _numbers(element: Element, name: str) -> Array:
    return np.array(element.attrib[name].split(), dtype=float)


def _text(numbers: Array) -> str:
    return " ".join(f"{number:.9g}" for number in numbers)
