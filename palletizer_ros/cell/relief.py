"""A stack as seen from above."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..model import Pallet, Placement


class Relief:
    """Says where a box would come to rest, on the deck or beside it, whatever the rules are."""

    def __init__(self, pallet: Pallet, placements: Sequence[Placement] = ()) -> None:
        self.pallet = pallet
        # A row for each box, in mm: its lowest corner, and its highest.
        self._low = np.array([each.position for each in placements], dtype=int).reshape(-1, 3)
        sizes = np.array([each.size for each in placements], dtype=int).reshape(-1, 3)
        self._high = self._low + sizes

    def add(self, placement: Placement) -> None:
        self._low = np.vstack([self._low, placement.position])
        self._high = np.vstack([self._high, np.add(placement.position, placement.size)])

    def resting_height(self, x: int, y: int, length: int, width: int) -> int:
        shared = (self._low[:, :2] < (x + length, y + width)) & (self._high[:, :2] > (x, y))
        return int(self._high[shared.all(axis=1), 2].max(initial=0))

    def flush_with(self, axis: int, edge: int, level: int) -> set[int]:
        """The positions along an axis where a box is flush with one that rises above `level`."""
        taller = self._high[:, 2] > level
        return {*(self._low[taller, axis] - edge).tolist(), *self._high[taller, axis].tolist()}

    def holds(self, placement: Placement) -> bool:
        """Whether the box is within the pallet's space."""
        spans = zip(placement.position, placement.size, self.pallet.size, strict=True)
        return all(0 <= start <= limit - edge for start, edge, limit in spans)
