"""Offline: fills pallets from a stock of boxes, within the order's work and time."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace

from ...model import Options
from .. import colony, paper
from .._kernel import Item
from ..budget import Budget
from ..colony import Filled, Worths, shifted, worth_of
from ..site import Site
from .deadline import Deadline
from .watch import Watch

Stock = Counter[int]  # boxes, by kind

_ALIKE = 30  # boxes of one kind beyond which more add no work
_POOL = 2.0  # pallets' worth of boxes that one pallet is chosen from, so that time grows linearly
_LAST_POOL = 8.0  # later pallets take what an earlier one leaves, so only the last needs more
_POOL_KINDS = 8  # at the least, so that the large can be mixed with the small
_LIKELY_FILL = 0.75
_LEAST_SEARCH = 0.002  # s a box; in less time, a search does not get past its first ant


def stock_of(*loads: Filled) -> Stock:
    return Counter(move.kind for load in loads for move in load.moves)


class Filler:
    def __init__(
        self, site: Site, items: Sequence[Item], options: Options, deadline: Deadline, watch: Watch
    ) -> None:
        """`items` are the order's, in its sequence. Each fits an empty pallet."""
        self.site, self.options, self._deadline, self._watch = site, options, deadline, watch
        self.kinds = {item.kind: item for item in items}
        self._arrivals: dict[int, list[int]] = defaultdict(list)
        for index, item in enumerate(items):
            self._arrivals[item.kind].append(index)
        self._reserve = deadline.seconds_for(0.5) or 0  # s that are kept for the last search
        self.spent = 0.0

    @property
    def is_interrupted(self) -> bool:
        stop = self._watch.stop
        return self._deadline.seconds_for(1) == 0 or (stop is not None and stop())

    @property
    def searches(self) -> bool:
        return self.options.algorithm == "tuned" and self.options.effort > 0

    def has_time_for(self, stock: Stock) -> bool:
        """Whether a draft of the stock may be made, before the time for the last search."""
        seconds = self._deadline.seconds_for(1)
        needed = self._reserve + _LEAST_SEARCH * stock.total()
        return (seconds is None or seconds > needed) and not self.is_interrupted

    def work_for(self, stock: Stock, pallets: float = math.inf) -> float:
        """At this effort, for as much of the stock as goes on so many pallets."""
        unlike = sum(min(count, _ALIKE) for count in stock.values())
        boxes = min(unlike, stock.total() * pallets / self._pallets_for(stock))
        return colony.WORK * self.options.effort * boxes

    def shares(self, stock: Stock) -> tuple[float, float]:
        """How many pallets the stock would fill by volume, and by weight."""
        kinds, pallet = self.kinds, self.site.pallet
        volume = sum(kinds[kind].volume * count for kind, count in stock.items())
        weight = math.fsum(kinds[kind].weight * count for kind, count in stock.items())
        return (volume / math.prod(self.site.size), weight / max(pallet.max_weight, 1e-9))

    def in_turn(
        self,
        stock: Stock,
        work: float,
        *,
        pallets: float = math.inf,
        worths: Worths | None = None,
        time_share: float = 1,
    ) -> list[Filled]:
        """Fill up to so many pallets one after another. A stack repeats while its boxes last."""
        dear = worths or {}
        left = Counter(dict(sorted(stock.items(), key=lambda entry: -dear.get(entry[0], 1))))
        until, loads = self.spent + work, list[Filled]()
        to_go, boxes = self._pallets_for(stock), stock.total()
        while left and len(loads) < pallets and not self._deadline.has_passed:
            pool = self._pool(left, _LAST_POOL if len(loads) + 1 == pallets else _POOL)
            searches = min(to_go * left.total() / boxes, pallets - len(loads), 2 * len(left))
            share = 1 / max(1, searches)
            load = self._fill(pool, dear, max(0, until - self.spent) * share, time_share * share)
            if not (used := stock_of(load)):
                break
            while len(loads) < pallets and all(left[kind] >= used[kind] for kind in used):
                loads.append(load)
                _take(left, used)
            if not self.searches:
                self._watch.advance(used.total())
        return loads

    def _pallets_for(self, stock: Stock) -> float:
        """About how many pallets the stock takes."""
        by_volume, by_weight = self.shares(stock)
        return max(1, by_volume / _LIKELY_FILL, by_weight)

    def _pool(self, left: Stock, pallets: float) -> list[Item]:
        """The first kinds, each with no more boxes than a pallet takes, in the order's sequence."""
        room = math.prod(self.site.size)
        volume, found = 0.0, list[tuple[int, int]]()
        for kinds, (kind, count) in enumerate(left.items()):
            if volume >= pallets * room and kinds >= _POOL_KINDS:
                break
            arrivals = self._arrivals[kind][-count:][: int(room / self.kinds[kind].volume) + 1]
            found += [(arrival, kind) for arrival in arrivals]
            volume += len(arrivals) * self.kinds[kind].volume
        return [self.kinds[kind] for _, kind in sorted(found)]

    def _fill(self, pool: list[Item], worths: Worths, work: float, time_share: float) -> Filled:
        """With an overhang allowed, boxes hang over only if that gives a better stack."""
        site, overhang = self.site, self.site.rules.deck_overhang
        if not (overhang and self.options.algorithm == "tuned"):
            return self._fill_on(site, pool, worths, work, time_share)
        wide = self._fill_on(site, pool, worths, work / 2, time_share / 2)
        deck = Site(pallet=site.pallet, rules=replace(site.rules, deck_overhang=0), arm=site.arm)
        plain = self._fill_on(deck, pool, worths, work / 2, time_share / 2)
        plain = replace(plain, moves=[shifted(move, along=overhang) for move in plain.moves])
        return max(plain, wide, key=lambda load: (worth_of(load.moves, worths), -load.height))

    def _fill_on(
        self, site: Site, pool: list[Item], worths: Worths, work: float, time_share: float
    ) -> Filled:
        options, seconds = self.options, self._deadline.seconds_for(time_share)
        expected = len(pool) / self._pallets_for(Counter(item.kind for item in pool))
        if seconds is not None and seconds < _LEAST_SEARCH * expected:
            options, work = replace(options, effort=0), 0
        budget = Budget(
            work=max(work, 1) if options.effort else 0,
            seconds=seconds,
            cut_off=self._deadline.cut_off,
            stop=self._watch.stop,
            progress=self._spend if self.searches else None,
        )
        if options.algorithm == "tuned":
            return colony.fill_pallet(site, pool, worths, options, budget)
        return paper.fill_pallet(site, pool, options, budget)

    def _spend(self, work: float) -> None:
        self.spent += work
        self._watch.advance(work / (colony.WORK * self.options.effort))


def _take(left: Stock, used: Stock) -> None:
    """As `-=`, which looks at every kind."""
    for kind, count in used.items():
        left[kind] -= count
        if not left[kind]:
            del left[kind]
