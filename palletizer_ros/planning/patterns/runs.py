"""Online: a pallet follows the best layers for as long as it has had one size of box."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import lru_cache

from ...model import Pallet
from .._kernel import Item, Layout, Move
from ..site import Kind, Site, item_of
from .layers import stack_run

_MAX_RUN = 2_500  # boxes on one pallet that a pattern is laid out for


def next_in_run(
    site: Site, layout: Layout, known: Sequence[Item], time_limit: float | None
) -> Move | None:
    """The next free slot for the first known box; None if the pallet is not one run."""
    item = known[0]
    if any(other.shape != item.shape for other in known):
        return None
    if _seconds_to_find(site.pallet, item) > (time_limit or math.inf):
        return None
    placed = layout.moves
    size = sorted(item.shape[:3])
    if any(sorted(move.size) != size for move in placed[:1] + placed[-1:]):
        return None
    # The pattern is for the size alone; the weight may vary along a run, and is checked here.
    slots = _slots(site, (*item.shape, 0.0, math.inf))
    taken = {(move.position, move.size) for move in placed}
    if not taken <= slots.keys():
        return None
    free = (move for slot, move in slots.items() if slot not in taken)
    return next((move for move in free if not layout.check(move, item)), None)


def _seconds_to_find(pallet: Pallet, item: Item) -> float:
    """Finding a pattern cannot be cut short. It takes about 2 ms for each box in a layer."""
    length, width, height, may_tip = item.shape
    in_layer = pallet.length * pallet.width / (length * width)
    return in_layer * (0.002 + 0.0002 * pallet.height / height) * (3 if may_tip else 1)


@lru_cache(maxsize=16)
def _slots(site: Site, kind: Kind) -> dict[object, Move]:
    item = item_of(kind)
    count = min(_MAX_RUN, int(site.pallet.volume / item.volume))
    moves = stack_run(site, [item] * count, site.pallet.size) if count else []
    return {(move.position, move.size): Move(move.position, move.size) for move in moves}
