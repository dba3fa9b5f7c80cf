"""The joints of a robot, as its URDF describes them."""

from __future__ import annotations

import math
from dataclasses import dataclass
from xml.etree import ElementTree

import numpy as np
from scipy.spatial.transform import Rotation

from .arrays import Array


@dataclass(frozen=True, kw_only=True, eq=False)
class Joint:
    """Its position is that of the joint `leader`, times `ratio`, plus `offset`."""

    name: str
    kind: str  # the URDF's `type`
    parent: str
    child: str
    origin: Array
    axis: Array
    leader: str  # itself, unless it mimics another
    ratio: float
    offset: float
    lower: float
    upper: float
    speed: float  # 0: not given


def read_joints(urdf: str) -> list[Joint]:
    return [_joint(element) for element in ElementTree.fromstring(urdf).findall("joint")]


def joints_to(link: str, joints: list[Joint]) -> list[Joint]:
    """From the root."""
    above = {joint.child: joint for joint in joints}
    found: list[Joint] = []
    while link in above:
        found.insert(0, above[link])
        link = above[link].parent
    return found


def _joint(element: ElementTree.Element) -> Joint:
    def text(tag: str, name: str, default: object = "") -> str:
        part = element.find(tag)
        return str(default) if part is None else part.get(name, str(default))

    def vector(tag: str, name: str, default: str) -> Array:
        return np.array(text(tag, name, default).split(), dtype=float)

    name, kind = element.attrib["name"], element.attrib["type"]
    origin = np.eye(4)
    origin[:3, :3] = Rotation.from_euler("xyz", vector("origin", "rpy", "0 0 0")).as_matrix()
    origin[:3, 3] = vector("origin", "xyz", "0 0 0")
    axis = vector("axis", "xyz", "1 0 0")
    lower, upper = -math.inf, math.inf
    if kind != "continuous":  # MoveIt keeps within the soft limits too
        lower = float(text("safety_controller", "soft_lower_limit", lower))
        upper = float(text("safety_controller", "soft_upper_limit", upper))
        lower = max(lower, float(text("limit", "lower", 0)))
        upper = min(upper, float(text("limit", "upper", 0)))
    return Joint(
        name=name,
        kind=kind,
        parent=text("parent", "link"),
        child=text("child", "link"),
        origin=origin,
        axis=axis / (np.linalg.norm(axis) or 1),
        leader=text("mimic", "joint", name),
        ratio=float(text("mimic", "multiplier", 1)),
        offset=float(text("mimic", "offset", 0)),
        lower=lower,
        upper=upper,
        speed=float(text("limit", "velocity", 0)),
    )
