"""Offline: the search over whole orders, for the fewest pallets.

Pallets that are each filled as full as may be leave the awkward boxes for last. So each round
shares out the whole order with little search, and lays a trail on the kinds that ended on poor
pallets: they are worth more in the next round, and go on sooner.
"""

from __future__ import annotations

import math
from collections import defaultdict
from random import Random

from ..colony import Filled
from .filler import Filler, Stock, Worths, stock_of

ROUNDS = 60
PATIENCE = 20  # rounds with no gain, for an order of a few kinds
DRAFTING = 0.6  # of the work, at most
STEP = 0.4  # the power to which a round's correction is taken
LUCK = 0.03

_FEW_KINDS = 12
_DEAREST = 20.0  # times the mean


def fewest_pallets(
    filler: Filler, stock: Stock, work: float, pallets: float = math.inf
) -> list[Filled]:
    """Loads for as much of the stock as so many pallets take."""
    if pallets == 1 or not filler.searches or not filler.has_time_for(stock):
        return filler.in_turn(stock, work, pallets=pallets)
    until = filler.spent + work
    drafts = _Drafts(filler, stock, pallets)
    drafts.improve(DRAFTING * work)
    best, work = drafts.best, max(0, until - filler.spent)
    if drafts.worths and drafts.is_at_bound:
        last = filler.in_turn(stock_of(best[-1]), work / len(best), pallets=1)
        return [*best[:-1], *last] if stock_of(*last) == stock_of(best[-1]) else best
    searched = filler.in_turn(stock, work, pallets=pallets, worths=drafts.worths)
    return min(searched, best, key=lambda loads: (-_volume(loads), len(loads)))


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


class _Drafts:
    def __init__(self, filler: Filler, stock: Stock, pallets: float) -> None:
        self._filler, self._stock, self._pallets = filler, stock, pallets
        self._bound = least_pallets(filler, stock)
        self.best = filler.in_turn(stock, 0, pallets=pallets)
        self.worths: Worths = {}  # that led to the best; none, unless they did better than volume

    @property
    def is_at_bound(self) -> bool:
        return len(self.best) <= self._bound and stock_of(*self.best) == self._stock

    def improve(self, work: float) -> None:
        filler, random = self._filler, Random(self._filler.options.seed)
        until, loads, plain = filler.spent + work, self.best, self._standing(self.best)
        worths: Worths = dict.fromkeys(self._stock, 1.0)
        patience = left = PATIENCE if len(self._stock) <= _FEW_KINDS else 4
        each = work / ROUNDS if len(self._stock) <= _FEW_KINDS else 0
        while left and filler.spent < until and len(self.best) > 1 and not self.is_at_bound:
            if not filler.has_time_for(self._stock):
                break
            worths = self._corrected(worths, loads, random)
            loads = filler.in_turn(
                self._stock, each, pallets=self._pallets, worths=worths, time_share=1 / ROUNDS
            )
            left -= 1
            if self._standing(loads) < self._standing(self.best):
                self.best, left = loads, patience
                if self._standing(loads) < (*plain[:2], plain[2] - 0.3) or len(loads) < plain[1]:
                    self.worths = worths

    def _standing(self, loads: list[Filled]) -> tuple[float, int, float]:
        """Less is better. Of two with as many pallets, one is nearer to losing its last."""
        last = max(self._filler.shares(stock_of(*loads[-1:])))
        return (-_volume(loads), len(loads), last)

    def _corrected(self, worths: Worths, loads: list[Filled], random: Random) -> Worths:
        """At the right worths, every pallet is worth the same."""
        kinds = self._filler.kinds
        stocks = list(map(stock_of, loads))
        totals = [
            math.fsum(kinds[kind].volume * worths[kind] * count for kind, count in stock.items())
            for stock in stocks
        ]
        most = max(totals, default=1)
        shortfalls: dict[int, float] = defaultdict(float)
        for stock, total in zip(stocks, totals, strict=True):
            for kind, count in stock.items():
                shortfalls[kind] += count * (min(3, most / total) - 1)
        raised = {
            kind: worths[kind]
            * (1 + shortfalls[kind] / count) ** STEP
            * random.lognormvariate(0, LUCK)
            for kind, count in self._stock.items()
        }
        volumes = {kind: kinds[kind].volume * count for kind, count in self._stock.items()}
        mean = math.fsum(raised[kind] * volumes[kind] for kind in raised) / sum(volumes.values())
        return {
            kind: round(max(1 / _DEAREST, min(_DEAREST, worth / mean)), 3)
            for kind, worth in raised.items()
        }


def _volume(loads: list[Filled]) -> int:
    return sum(math.prod(move.size) for load in loads for move in load.moves)
