"""Whether the arm, or the box that it carries, touches another box."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

import numpy as np

from .contact import STROKE, Array, Cuboid, least_gap

TOUCHING = 0.0005  # m; rigid bodies that meet do not overlap

_SETTING_DOWN = 0.01  # m from its target, within which a box may meet what it is to rest on


def touches(
    movers: Mapping[str, Cuboid], before: Mapping[str, Cuboid], boxes: Mapping[str, Cuboid]
) -> Iterator[tuple[str, str]]:
    """The names of each mover and box that have met since the movers were as `before`."""
    if not boxes:
        return
    poses = np.array([box.pose for box in boxes.values()])
    sizes = np.array([box.size for box in boxes.values()])
    reaches = np.einsum("nij,nj->ni", np.abs(poses[:, :3, :3]), sizes / 2) + TOUCHING
    lows, highs, names = poses[:, :3, 3] - reaches, poses[:, :3, 3] + reaches, list(boxes)
    for name, mover in movers.items():
        start = before.get(name, mover)
        low, high = np.minimum(start.low, mover.low), np.maximum(start.high, mover.high)
        for near in np.flatnonzero(((lows < high) & (low < highs)).all(axis=1)):
            if least_gap(start.pose, mover, boxes[names[near]]) < TOUCHING:
                yield name, names[near]


def is_set_down_on(carried: Cuboid, target: Array | None, other: Cuboid) -> bool:
    """Whether a box is at its target, and the other one under it."""
    if target is None or np.linalg.norm((carried.pose - target)[:3, 3]) > _SETTING_DOWN:
        return False
    return bool(other.high[2] < carried.low[2] + STROKE)
