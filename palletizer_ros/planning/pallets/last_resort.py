"""What both modes do with boxes that the search cannot help."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from ...model import Box, Unplaced
from ..palletizer import Palletizer


def never_fit(boxes: Iterable[Box], palletizer: Palletizer) -> list[Unplaced]:
    """The boxes that have no place even on an empty pallet."""
    reasons: dict[object, str | None] = {}
    found = []
    for box in boxes:
        alike = (box.exact_size, box.weight, box.upright, box.upright_edges)
        if alike not in reasons:
            reasons[alike] = palletizer.never_fits(box)
        if reason := reasons[alike]:
            found.append(Unplaced(box=box, reason=reason))
    return found


def hurried(palletizer: Palletizer) -> Palletizer:
    """The same pallet, with no search."""
    return Palletizer(
        palletizer.pallet,
        rules=palletizer.rules,
        options=replace(palletizer.options, effort=0),
        arm=palletizer.arm,
        placements=palletizer.placements,
        history=palletizer.history,
    )
