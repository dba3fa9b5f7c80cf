"""Offline: the search over whole orders, for the fewest pallets.

Pallets that are each filled as full as may be leave the awkward boxes for last. So a draft comes
first, with no search, and if it may have a pallet too many, the kinds are given worths.
"""

from __future__ import annotations

import math

from ..colony import Filled, Worths
from .filler import Filler, Stock, stock_of
from .worths import better_draft

COVERING = 0.6  # of the work, at most

_FEW_KINDS = 12
_MOST_BOXES = 500  # a pallet; beyond that a draft takes long, and no box is awkward


def fewest_pallets(
    filler: Filler, stock: Stock, work: float, pallets: float = math.inf
) -> list[Filled]:
    """Loads for as much of the stock as so many pallets take."""
    bound = least_pallets(filler, stock)
    may_gain = pallets > 1 and pallets >= bound and stock.total() <= _MOST_BOXES * bound
    if not (may_gain and filler.searches and filler.has_time_for(stock)):
        return filler.in_turn(stock, work, pallets=pallets)
    until = filler.spent + work
    best = draft = filler.in_turn(stock, 0)
    worths: Worths = {}
    if len(draft) > bound and stock_of(*draft) == stock:
        if len(stock) <= _FEW_KINDS:
            from .covering import Cover  # SciPy takes half a second to load

            cover = Cover(filler, stock, draft)
            cover.improve(COVERING * work, bound)
            best = cover.best
        else:
            best, worths = better_draft(filler, stock, draft, bound)
    work = max(0, until - filler.spent)
    if len(best) == bound < len(draft) and len(stock) <= _FEW_KINDS:
        return _with_the_last_lowered(filler, best, work)
    searched = filler.in_turn(stock, work, pallets=pallets, worths=worths)
    if len(best) > pallets:
        return searched
    return min(searched, best, key=lambda loads: (-stock_of(*loads).total(), len(loads)))


def least_pallets(filler: Filler, stock: Stock) -> int:
    """No plan has fewer: by volume, by weight, or by the boxes of which no two share a pallet."""
    size = filler.site.size
    alone = sum(
        count
        for kind, count in stock.items()
        if all(
            all(2 * edge > room for edge, room in zip(turned, size, strict=True))
            for turned in filter(None, map(filler.kinds[kind].turned, range(6)))
            if all(edge <= room for edge, room in zip(turned, size, strict=True))
        )
    )
    return max(alone, *(math.ceil(share - 1e-9) for share in filler.shares(stock)))


def _with_the_last_lowered(filler: Filler, loads: list[Filled], work: float) -> list[Filled]:
    *others, last = loads
    for found in filler.in_turn(stock_of(last), work / len(loads), pallets=1):
        if stock_of(found) == stock_of(last) and found.height <= last.height:
            return [*others, found]
    return loads
