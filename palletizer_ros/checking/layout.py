"""Which boxes of a stack lie under or beside which."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..model import Placement
from .polygons import Rectangle

Seat = tuple[int, Rectangle]  # a carrying box's index, and the area that it shares with the base


class Layout:
    """Answers about each box as it is put down, when only the boxes before it are there."""

    def __init__(self, placements: Sequence[Placement], contact_tolerance: int) -> None:
        self.placements = placements
        self.footprints = [Rectangle.under(placement) for placement in placements]
        self._edges = np.array(self.footprints, dtype=float).reshape(-1, 4).T.copy()
        self.seats = [self._seats(index, contact_tolerance) for index in range(len(placements))]

    def covering(self, area: Rectangle, *, before: int) -> list[int]:
        """The boxes, at any height, whose footprints reach into `area`. Touching is not enough."""
        left, front, right, back = self._edges[:, :before]
        along_x = (left < area.right) & (right > area.left)
        along_y = (front < area.back) & (back > area.front)
        return np.flatnonzero(along_x & along_y).tolist()

    def _seats(self, index: int, tolerance: int) -> list[Seat]:
        base, level = self.footprints[index], self.placements[index].position[2]
        return [
            (lower, base.within(self.footprints[lower]))
            for lower in self.covering(base, before=index)
            if level - tolerance <= self.placements[lower].top <= level
        ]
