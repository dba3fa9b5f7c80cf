"""The rule `max_rise`: no box stands far above the stack round it."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from ..model import Pallet, Placement, Rules
from .fault import Breach
from .geometry import ROUNDING
from .polygons import Rectangle

_CELLS = 12  # along each side of the deck


class Skyline:
    """The stack's height at the middles of a grid of cells, as it is loaded.

    A middle that is just on a box's edge may count as under it at its near side or at its far
    side, along x and along y. That makes four readings, and a box must keep the rule in one.
    """

    def __init__(self, pallet: Pallet, rules: Rules) -> None:
        self._limit, self._gap = rules.max_rise, rules.gap
        halves = np.arange(1, 2 * _CELLS, 2)
        self._middles = [halves * edge / (2 * _CELLS) for edge in pallet.size[:2]]
        self._heights = np.zeros((4, _CELLS, _CELLS))

    def add(self, placement: Placement) -> None:
        if self._limit:
            area = Rectangle.under(placement).grown(self._gap, self._gap)
            self._heights = np.maximum(self._heights, self._covered(area) * placement.top)

    def breaches(self, placement: Placement) -> Iterator[Breach]:
        """Of a box that is not added yet."""
        if not self._limit or placement.position[2] == 0:
            return
        round_it = ~self._covered(Rectangle.under(placement))
        if not round_it.any(axis=(1, 2)).all():
            return
        level = self._heights.mean(axis=(1, 2), where=round_it).max()
        rise = placement.top - level
        if placement.position[2] > level + ROUNDING and rise > self._limit + ROUNDING:
            yield "max_rise", f"rises {rise:.0f} mm above the stack round it; {self._limit} mm may"

    def _covered(self, area: Rectangle) -> NDArray[np.bool_]:
        """Which cells have their middles in the area, in each reading."""
        along_x, along_y = (
            [(start <= middles) & (middles < end), (start < middles) & (middles <= end)]
            for middles, start, end in zip(self._middles, area[:2], area[2:], strict=True)
        )
        return np.array([np.outer(x, y) for x in along_x for y in along_y])
