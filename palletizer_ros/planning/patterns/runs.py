"""Online: a pallet follows the best layers for as long as it has had one kind of box."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence

from ...model import Pallet
from ...model.placement import misfit
from .._kernel import Item, Layout, Move
from ..site import Site
from .measured_runs import measured_moves
from .slots import slots_for


def next_in_run(
    site: Site,
    layout: Layout,
    known: Sequence[Item],
    past: Iterable[Item],
    time_limit: float | None,
) -> Move | None:
    """The next free slot for the first known box; None if the pallet is not one run."""
    item = known[0]
    if any(other.shape != item.shape for other in known):
        return None
    if _seconds_to_find(site.pallet, item) > (time_limit or math.inf):
        return None
    placed, size = layout.moves, sorted(item.shape[:3])
    spread = 2 * site.rules.size_tolerance
    if any(misfit(sorted(move.size), size) > spread for move in placed[:1] + placed[-1:]):
        return None
    # The pattern is for the size alone; the weight may vary along a run, and is checked here.
    moves = (
        measured_moves(site, layout, item, (*past, *known))
        if spread
        else _exact_moves(site, layout, item)
    )
    return next((move for move in moves if not layout.check(move, item)), None)


def _exact_moves(site: Site, layout: Layout, item: Item) -> Iterable[Move]:
    slots = {(slot.position, slot.size): slot for slot in slots_for(site, item.shape)}
    taken = {(move.position, move.size) for move in layout.moves}
    if not taken <= slots.keys():
        return ()
    return (slot for place, slot in slots.items() if place not in taken)


def _seconds_to_find(pallet: Pallet, item: Item) -> float:
    """Finding a pattern cannot be cut short. It takes about 2 ms for each box in a layer."""
    length, width, height, sides = item.shape
    in_layer = pallet.length * pallet.width / (length * width)
    return in_layer * (0.002 + 0.0002 * pallet.height / height) * sides.bit_count()
