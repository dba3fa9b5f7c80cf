"""Offline: an order of many kinds is shared out again and again, with little search.

Each round lays a trail on the kinds that ended on poor pallets: they are worth more in the next,
and go on sooner.
"""

from __future__ import annotations

import math
from collections import defaultdict

from ..colony import Filled, Worths
from .filler import Filler, Stock, stock_of

ROUNDS = 5
STEP = 0.5  # the power to which a round's correction is taken

_DEAREST = 20.0  # times the mean


def better_draft(
    filler: Filler, stock: Stock, draft: list[Filled], bound: int
) -> tuple[list[Filled], Worths]:
    """The draft with the fewest pallets, and the worths that led to it; none for the first."""
    best: tuple[list[Filled], Worths] = (draft, {})
    worths: Worths = dict.fromkeys(stock, 1.0)
    for _ in range(ROUNDS):
        if len(best[0]) <= bound or not filler.has_time_for(stock):
            break
        worths = _corrected(filler, stock, worths, draft)
        draft = filler.in_turn(stock, 0, worths=worths)
        if len(draft) < len(best[0]) and stock_of(*draft) == stock:
            best = (draft, worths)
    return best


def _corrected(filler: Filler, stock: Stock, worths: Worths, loads: list[Filled]) -> Worths:
    """At the right worths, every pallet is worth the same."""

    def total(stock: Stock, worths: Worths) -> float:
        return math.fsum(filler.kinds[kind].volume * worths[kind] * n for kind, n in stock.items())

    stocks = list(map(stock_of, loads))
    totals = [total(own, worths) for own in stocks]
    most = max(totals)
    shortfalls: dict[int, float] = defaultdict(float)
    for own, worth in zip(stocks, totals, strict=True):
        for kind, count in own.items():
            shortfalls[kind] += count * (min(3, most / worth) - 1)
    raised = {kind: worths[kind] * (1 + shortfalls[kind] / n) ** STEP for kind, n in stock.items()}
    mean = total(stock, raised) / total(stock, dict.fromkeys(stock, 1.0))
    return {
        kind: round(max(1 / _DEAREST, min(_DEAREST, worth / mean)), 3)
        for kind, worth in raised.items()
    }
