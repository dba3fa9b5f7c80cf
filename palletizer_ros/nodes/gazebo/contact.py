"""What touches what, judged from poses: 4x4 matrices in metres."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ...model import Box
from .cartons import size_of

Array = NDArray[np.float64]

STROKE = 0.005  # m that the suction cups give, and by which they reach out
SEAL_ANGLE = math.radians(3)

_SWEEP_STEP = 0.005  # m that a corner may move between two looks
_MOST_LOOKS = 50


@dataclass(frozen=True)
class Cuboid:
    pose: Array  # of its centre
    size: Array

    @property
    def reach(self) -> Array:
        """From its centre, along each of the world's axes."""
        return np.asarray(np.abs(self.pose[:3, :3]) @ self.size / 2)

    @property
    def low(self) -> Array:
        return self.pose[:3, 3] - self.reach

    @property
    def high(self) -> Array:
        return self.pose[:3, 3] + self.reach


def seals(face: Array, box: Box, pose: Array) -> bool:
    """Whether the middle of a suction face, z out of it, lies flat on the top of a box."""
    seen = np.linalg.inv(pose) @ face
    x, y, z = seen[:3, 3]
    half_length, half_width, half_height = size_of(box) / 2
    return bool(
        abs(x) <= half_length
        and abs(y) <= half_width
        and abs(z - half_height) <= STROKE
        and -seen[2, 2] >= math.cos(SEAL_ANGLE)
    )


def gap(first: Cuboid, second: Cuboid) -> float:
    """The width of the widest slab between them; if negative, how deep they overlap."""
    return float(_gaps(first.pose[np.newaxis], first.size, second)[0])


def least_gap(start: Array, moved: Cuboid, obstacle: Cuboid) -> float:
    """The least `gap` of a cuboid on its short way from the pose `start`."""
    change = moved.pose - start
    travel = np.linalg.norm(np.abs(change[:3]) @ (*moved.size / 2, 1))
    looks = min(_MOST_LOOKS, 1 + math.ceil(travel / _SWEEP_STEP))
    shares = np.linspace(1, 0, looks).reshape(-1, 1, 1)
    return float(_gaps(start + shares * change, moved.size, obstacle).min())


def settled(box: Cuboid, others: Sequence[Cuboid]) -> Array:
    """Its pose, raised out of whatever it has sunk into.

    DART lets a falling box sink in by what it falls in one step, and takes seconds to push it out.
    """
    below = [other for other in others if other.pose[2, 3] < box.low[2] < other.high[2]]
    pose = box.pose.copy()
    pose[2, 3] -= min([0.0, *(gap(box, other) for other in below)])
    return pose


def _gaps(poses: Array, size: Array, other: Cuboid) -> Array:
    """By the separating axis theorem, for each of a cuboid's poses."""
    ours = poses[:, :3, :3].transpose(0, 2, 1)
    theirs = np.broadcast_to(other.pose[:3, :3].T, ours.shape)
    crossed = np.cross(ours[:, :, np.newaxis], theirs[:, np.newaxis]).reshape(-1, 9, 3)
    axes = np.concatenate([ours, theirs, crossed], axis=1)
    lengths = np.linalg.norm(axes, axis=2)
    apart = np.abs(np.einsum("nak,nk->na", axes, poses[:, :3, 3] - other.pose[:3, 3]))
    apart -= np.abs(axes @ poses[:, :3, :3]) @ size / 2
    apart -= np.abs(axes @ other.pose[:3, :3]) @ other.size / 2
    is_axis = lengths > 1e-6  # parallel edges give none
    widths = np.divide(apart, lengths, out=np.full_like(apart, -np.inf), where=is_axis)
    return np.asarray(widths.max(axis=1))
