"""The rule `size_tolerance`, as far as standing goes: tops that are planned level may not be.

This is the least that a stack must bear. It looks at each box alone and at rest, where the planner
also allows for what the box carries, and for rocking.
"""

from __future__ import annotations

from collections.abc import Iterator

from .fault import Breach
from .geometry import ROUNDING
from .layout import Layout


class Columns:
    """How many boxes' errors add up under each top."""

    def __init__(self, layout: Layout, size_tolerance: int) -> None:
        self._layout, self._tolerance = layout, size_tolerance
        self._lengths: list[int] = []  # boxes in the longest column that ends with each
        for seats in layout.seats if size_tolerance else ():
            self._lengths.append(1 + max((self._lengths[lower] for lower, _ in seats), default=0))

    def breaches(self, index: int) -> Iterator[Breach]:
        seats, placement = self._layout.seats[index], self._layout.placements[index]
        if not self._tolerance or len(seats) < 2:
            return
        step = self._tolerance * sum(sorted(self._lengths[lower] for lower, _ in seats)[-2:])
        for axis, name in enumerate("xy"):
            spans = {(area[axis], area[axis + 2]) for _, area in seats}
            if len(spans) == 1:  # the tops lie side by side along the other axis only
                continue
            first, last = min(start for start, _ in spans), max(end for _, end in spans)
            shift = step / (last - first) * placement.size[2] / 2
            room = min(placement.centre[axis] - first, last - placement.centre[axis])
            if 0 <= room < shift - ROUNDING:  # with less room, it topples on level tops too
                yield (
                    "size_tolerance",
                    f"can lean over along {name}: the tops under it may be {step} mm out of level",
                )
                return
