"""A stack as seen from above: as it was planned, and as high as it really is.

The planner gives a box the height of its kind, in whole millimetres. The arm must go by the boxes'
own heights, whose differences from the plan add up along a column.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..model import Arm, Pallet, Placement


@dataclass(frozen=True, kw_only=True)
class Level:
    """How high a box's underside really is, as far as the cell knows."""

    height: float  # mm above the deck
    summed: int = 0  # how many given heights went into that; 0: it is the deck, or was measured


def own_height(placement: Placement) -> float:
    """The edge that stands upright, as it was given, in mm."""
    box, edge = placement.box, placement.own_size[2]
    return box.exact_size[2 if edge == box.height else box.size.index(edge)]


class Relief:
    """Says where a box would come to rest, on the deck or beside it, whatever the rules are.

    `add` changes no array in place, so a shallow copy shares nothing that changes.
    """

    def __init__(self, pallet: Pallet) -> None:
        self.pallet = pallet
        # A row for each box, in mm: its lowest corner and its highest, as planned.
        self._low = np.empty((0, 3), dtype=int)
        self._high = np.empty((0, 3), dtype=int)
        # And the level of its real top.
        self._tops = np.empty(0)
        self._summed = np.empty(0, dtype=int)

    @property
    def height(self) -> float:
        """Of the real stack, in mm."""
        return float(self._tops.max(initial=0))

    def add(self, placement: Placement, base: Level | None = None) -> None:
        """With no `base`, the box lies on what is under it."""
        base = base or self.level_under(placement)
        self._low = np.vstack([self._low, placement.position])
        self._high = np.vstack([self._high, np.add(placement.position, placement.size)])
        self._tops = np.append(self._tops, round(base.height + own_height(placement), 3))
        self._summed = np.append(self._summed, base.summed + 1)

    def resting_height(self, x: int, y: int, length: int, width: int) -> int:
        """On the planned tops."""
        return int(self._high[self._within((x, y), (length, width)), 2].max(initial=0))

    def level_under(self, placement: Placement) -> Level:
        """The highest of the real tops under a box."""
        under = self._within(placement.position[:2], placement.size[:2])
        planned, real = self._high[under, 2], self._tops[under]
        height = float(real.max(initial=0))
        carrying = (planned == planned.max(initial=0)) | (real == height)
        return Level(height=height, summed=int(self._summed[under][carrying].max(initial=0)))

    def set_down_height(self, placement: Placement, arm: Arm) -> float:
        """Where the box's underside is when the arm lets go, in mm.

        A gripper that is larger than the box must not press a neighbour that was planned level
        with it and is taller. The box then drops by the difference.
        """
        height = self.level_under(placement).height
        if not arm.gripper_length:
            return height
        gripper = (arm.gripper_length, arm.gripper_width)
        if placement.size[0] < placement.size[1]:
            gripper = (arm.gripper_width, arm.gripper_length)
        corner = np.add(placement.centre[:2], placement.grip_offset) - np.divide(gripper, 2)
        beside = self._within(corner.tolist(), gripper) & (self._high[:, 2] <= placement.top)
        return max(height, float(self._tops[beside].max(initial=0)) - own_height(placement))

    def flush_with(self, axis: int, edge: int, level: int) -> set[int]:
        """The positions along an axis where a box is flush with one that rises above `level`."""
        taller = self._high[:, 2] > level
        return {*(self._low[taller, axis] - edge).tolist(), *self._high[taller, axis].tolist()}

    def holds(self, placement: Placement, deck_overhang: int) -> bool:
        """Whether the box is within the pallet's space."""
        margins = (deck_overhang, deck_overhang, 0)
        spans = zip(placement.position, placement.size, self.pallet.size, margins, strict=True)
        return all(-past <= start <= limit + past - edge for start, edge, limit, past in spans)

    def _within(self, corner: Sequence[float], size: Sequence[float]) -> NDArray[np.bool_]:
        """Which boxes reach into an area."""
        shared = (self._low[:, :2] < np.add(corner, size)) & (self._high[:, :2] > corner)
        return shared[:, 0] & shared[:, 1]
