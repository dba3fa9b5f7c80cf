"""A stack as it might really be built, from boxes that are not quite their given sizes."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..model import Rules, Stack


class Cuboids(NamedTuple):
    """A row for each box, in mm along the pallet's axes."""

    centres: NDArray[np.float64]
    sizes: NDArray[np.float64]


def as_built(stack: Stack, rules: Rules, seed: int) -> Cuboids:
    """Each edge drawn evenly within the tolerance, and each box lowered onto the true tops.

    With no tolerance, this is the stack as planned.
    """
    centres = np.array([placed.centre for placed in stack.placements], float).reshape(-1, 3)
    planned = np.array([placed.size for placed in stack.placements], float).reshape(-1, 3)
    if not rules.size_tolerance:
        return Cuboids(centres, planned)
    given = np.array([placed.own_size for placed in stack.placements]).reshape(-1, 3)
    errors = np.random.default_rng(seed).uniform(-1, 1, given.shape) * rules.size_tolerance
    sizes = np.maximum(1, given + errors)
    # Rigid boxes cannot squeeze in beside each other, as cartons do where the gap is too small.
    sizes[:, :2] = np.minimum(sizes[:, :2], planned[:, :2] + rules.gap)
    planned_tops = centres[:, 2] + planned[:, 2] / 2
    tops = np.zeros(len(sizes))
    for index, placed in enumerate(stack.placements):
        apart = np.abs(centres[:index, :2] - centres[index, :2])
        under = (apart < (sizes[:index, :2] + sizes[index, :2]) / 2).all(axis=1)
        under &= planned_tops[:index] <= placed.position[2]
        tops[index] = tops[:index][under].max(initial=0) + sizes[index, 2]
    centres[:, 2] = tops - sizes[:, 2] / 2
    return Cuboids(centres, sizes)
