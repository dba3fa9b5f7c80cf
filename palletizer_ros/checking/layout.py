"""Which boxes of a stack lie under or beside which."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..model import Pallet, Placement
from .polygons import Rectangle

Seat = tuple[int, Rectangle]  # a carrying box's index, and the area that it shares with the base


class Layout:
    """Answers about each box as it is put down, when only the boxes before it are there."""

    def __init__(
        self, placements: Sequence[Placement], contact_tolerance: int, pallet: Pallet = Pallet()
    ) -> None:
        self.placements = placements
        self._deck = Rectangle(0, 0, pallet.length, pallet.width)
        self.footprints = [Rectangle.under(placement) for placement in placements]
        self._edges = np.array(self.footprints, dtype=float).reshape(-1, 4).T.copy()
        self.seats = [self._seats(index, contact_tolerance) for index in range(len(placements))]

    def covering(self, area: Rectangle, *, before: int) -> list[int]:
        """The boxes, at any height, whose footprints reach into `area`. Touching is not enough."""
        left, front, right, back = self._edges[:, :before]
        along_x = (left < area.right) & (right > area.left)
        along_y = (front < area.back) & (back > area.front)
        return np.flatnonzero(along_x & along_y).tolist()

    def below(self, index: int) -> list[int]:
        """The boxes that this one lies over, however far down."""
        level = self.placements[index].position[2]
        in_line = self.covering(self.footprints[index], before=index)
        return [lower for lower in in_line if self.placements[lower].position[2] < level]

    def on_deck(self, index: int) -> Rectangle | None:
        """The part of a base that the deck carries. None for a box above it, or beside it."""
        if self.placements[index].position[2] > 0:
            return None
        part = self.footprints[index].within(self._deck)
        return part if part.left < part.right and part.front < part.back else None

    def _seats(self, index: int, tolerance: int) -> list[Seat]:
        base, level = self.footprints[index], self.placements[index].position[2]
        return [
            (lower, base.within(self.footprints[lower]))
            for lower in self.covering(base, before=index)
            if level - tolerance <= self.placements[lower].top <= level
        ]
