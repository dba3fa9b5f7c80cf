"""How high the tool must be to pass over the things that stand in the cell."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .arrays import Array


@dataclass(frozen=True, eq=False)
class Cuboid:
    name: str
    size: tuple[float, float, float]
    centre: Array  # a pose

    def is_like(self, other: Cuboid) -> bool:
        return self.size == other.size and np.array_equal(self.centre, other.centre)

    @property
    def top(self) -> float:
        """The height of its highest corner."""
        return float(self.centre[2, 3] + np.abs(self.centre[2, :3]) @ self.size / 2)


def least_heights(
    poses: Array, load: Sequence[Cuboid], obstacles: Sequence[Cuboid], room: Array
) -> Array:
    """For each pose of the tool, the height at which its `load` is `room` above every obstacle
    that is within `room` of it, seen from above. The load is given in the tool's frame."""
    heights = np.full(len(poses), -np.inf)
    if not obstacles:
        return heights
    centres = np.array([obstacle.centre for obstacle in obstacles])
    sizes = np.array([obstacle.size for obstacle in obstacles])
    tops = centres[:, 2, 3] + (np.abs(centres[:, 2, :3]) * sizes).sum(axis=1) / 2
    for part in load:
        moving = poses @ part.centre
        hangs = poses[:, 2, 3] - moving[:, 2, 3] + np.abs(moving[:, 2, :3]) @ part.size / 2
        gaps = _gaps(_Outlines(moving, np.array([part.size])), _Outlines(centres, sizes))
        under = np.where(gaps < room[:, None], tops, -np.inf).max(axis=1)
        heights = np.maximum(heights, under + hangs + room)
    return heights


class _Outlines:
    """The rectangles that hold some cuboids, seen from above."""

    def __init__(self, centres: Array, sizes: Array) -> None:
        edges = centres[:, :2, :3]
        levellest = np.argmax(np.linalg.norm(edges, axis=1), axis=1)
        along = edges[np.arange(len(edges)), :, levellest]
        along = along / np.linalg.norm(along, axis=1, keepdims=True)
        self.middles = centres[:, :2, 3]
        self.axes = np.stack([along, along[:, ::-1] * (-1, 1)], axis=1)
        self.halves = (np.abs(self.axes @ edges) * sizes[:, None]).sum(axis=2) / 2


def _gaps(first: _Outlines, second: _Outlines) -> Array:
    """Between each of the first and each of the second: their distance, or a little less."""
    return np.maximum(_gaps_along(first, second), _gaps_along(second, first).T)


def _gaps_along(first: _Outlines, second: _Outlines) -> Array:
    """Along the sides of the first."""
    gaps = []
    for side in (0, 1):
        direction = first.axes[:, side]
        apart = direction @ second.middles.T - (direction * first.middles).sum(axis=1)[:, None]
        reach = sum(np.abs(direction @ second.axes[:, n].T) * second.halves[:, n] for n in (0, 1))
        gaps.append(np.abs(apart) - first.halves[:, side, None] - reach)
    return np.maximum(*gaps)
