"""Online: a pallet follows the best layers for as long as it has had one kind of box."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Sequence

from ...model import Pallet
from ...model.placement import misfit
from .._kernel import Item, Layout, Move
from ..question import Question
from ..site import Site
from .measured_runs import measured_moves
from .slots import slots_for

_FEW_SIZES = 8  # in the history; so many may be orders of one size each, that come mingled
_LONG_RUN = 0.5  # of a pallet's volume
_UNDER_WAY = 6  # boxes in their slots, after which other pallets' sizes do not end a pattern


def next_in_run(
    site: Site, layout: Layout, question: Question, time_limit: float | None
) -> Move | None:
    """The next free slot for the first known box; None if the pallet is not one run."""
    item, known = question.known[0], question.known
    if question.places or any(
        other.shape != item.shape for other in (*known, *(question.coming or ()))
    ):
        return None
    if _seconds_to_find(site.pallet, item) > (time_limit or math.inf):
        return None
    placed, size = layout.moves, sorted(item.shape[:3])
    spread = 2 * site.rules.size_tolerance
    if any(misfit(sorted(move.size), size) > spread for move in placed[:1] + placed[-1:]):
        return None
    is_listed = question.coming is not None
    if not (is_listed or len(placed) >= _UNDER_WAY or _may_last(site.pallet, item, question.past)):
        return None
    # The pattern is for the size alone; the weight may vary along a run, and is checked here.
    moves = (
        measured_moves(site, layout, item, (*question.past, *known))
        if spread
        else _exact_moves(site, layout, item)
    )
    return next((move for move in moves if not layout.check(move, item)), None)


def _may_last(pallet: Pallet, item: Item, past: Sequence[Item]) -> bool:
    """On a mixed line a run soon ends, and a part of a pattern is a poor base for other sizes."""
    counts = Counter(other.shape for other in past)
    if len(counts) <= _FEW_SIZES:
        return True
    mean = sum(other.volume for other in past) / len(counts)
    return max(mean, counts[item.shape] * item.volume) >= _LONG_RUN * pallet.volume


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
