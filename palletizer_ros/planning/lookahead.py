"""Online: value the ways to go on by playing out likely futures."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from . import _kernel
from ._kernel import Item, Move, Packing
from .budget import Budget, threads
from .futures import Futures
from .pheromones import Pheromones

FIELD = 8  # first moves in the race
DEPTH = 7  # moves played out, the opening included, before the value network takes over
FITNESS = 0.06  # box volumes that a unit of the first move's fitness counts for
ANTS = 10  # in each round of the colony
COLONY_SHARE = 0.4  # of a decision's work
HEAT = 2.0  # of the ants' roulette
OPENING = 3  # moves, at most

_FEW = 20  # boxes seen, at which the fitness counts double
_SAMPLE = 3  # futures that an ant is valued on
_DRAW = 150  # the Python work for one future, in the kernel's units
_SLICE = 100_000  # work between looks at the clock


@dataclass(kw_only=True, eq=False)
class Opening:
    """The next few moves, all with boxes that are known."""

    first: Move
    packing: Packing  # once they are made
    values: list[float] = field(default_factory=list)  # on each future so far


class Lookahead:
    """One decision. Every opening meets the same futures, so that luck cancels out."""

    def __init__(
        self, *, start: Packing, futures: Futures, items: list[Item], buffer: int, budget: Budget
    ) -> None:
        """`items` are those of `futures.kinds`."""
        self._start, self._futures, self._items, self._budget = start, futures, items, budget
        self._known = start.waiting
        self._length = min(OPENING, max(self._known - buffer + 1, min(2, self._known)))
        self._unit = sum(item.volume for item in items) / len(items)
        self._drawn: list[list[int]] = []
        self._plays, self._work = 0, 1  # so far; a play is one opening on one future

    def choose(self, moves: Sequence[Move], seed: int) -> Move:
        """The best of the fittest `moves`."""
        openings = self._walk(moves, heat=0, seed=0, pheromones=None)
        fittest = openings[0]
        if self._length > 1 and ANTS:
            openings = self._leaders(self._colony(openings, seed), FIELD, fittest)
        return self._race(openings, fittest).first

    def _colony(self, openings: list[Opening], seed: int) -> list[Opening]:
        """Ants try other orders, orientations and points for the boxes after the first."""
        budget, random = self._budget, np.random.default_rng(seed)
        pheromones = Pheromones(np.ones((self._known, 6), bool), floor=0.2)
        until = COLONY_SHARE * budget.left
        found = {self._outcome(opening): opening for opening in reversed(openings)}
        self._sample(openings)
        while budget.spent < until and budget.left:
            leaders = sorted(found.values(), key=self._standing, reverse=True)
            route = leaders[0].packing.layout.moves_from(len(self._start.layout))
            pheromones.reinforce(np.array([(move.kind, move.turn) for move in route]), 1.0)
            ranks = np.minimum(random.geometric(0.2, ANTS), len(leaders)) - 1
            firsts = [leaders[rank].first for rank in ranks]
            ants = self._walk(firsts, HEAT, int(random.integers(2**31)), pheromones)
            fresh = [ant for ant in ants if found.setdefault(self._outcome(ant), ant) is ant]
            if not fresh:
                break
            self._sample(fresh)
        valued = [opening for opening in found.values() if len(opening.values) == _SAMPLE]
        return valued or openings

    def _race(self, field: list[Opening], fittest: Opening) -> Opening:
        """The worse half drops out after each heat."""
        budget = self._budget
        while any(opening.first is not field[0].first for opening in field) and budget.left:
            until = budget.spent + budget.left / math.ceil(math.log2(len(field)))
            while budget.spent < until and not budget.interrupted:
                self._play(field, min(_SLICE, until - budget.spent))
            field = self._leaders(field, (len(field) + 1) // 2, fittest)
        return field[0]

    def _leaders(self, field: list[Opening], count: int, fittest: Opening) -> list[Opening]:
        """The fittest move stays until the last heat, so that luck alone cannot oust it."""
        leaders = sorted(field, key=self._standing, reverse=True)[:count]
        return leaders if count == 1 or fittest in leaders else [*leaders[:-1], fittest]

    def _walk(
        self, firsts: Sequence[Move], heat: float, seed: int, pheromones: Pheromones | None
    ) -> list[Opening]:
        ends = [after(self._start, move) for move in firsts]
        if self._length > 1:
            trail = pheromones.trail(HEAT) if pheromones else None
            ends = _kernel.play(
                ends,
                steps=self._length - 1,
                heat=heat,
                seed=seed,
                trail=trail,
                recorded=False,
                threads=threads(),
            )
        self._budget.spend(sum(end.work for end in ends))
        return [Opening(first=move, packing=end) for move, end in zip(firsts, ends, strict=True)]

    def _sample(self, openings: Sequence[Opening]) -> None:
        while len(openings[0].values) < _SAMPLE and not self._budget.interrupted:
            self._play(openings, 0)

    def _play(self, openings: Sequence[Opening], work: float) -> None:
        """Play openings that have met the same futures on about this much more; one at least."""
        played = len(openings[0].values)
        # Futures differ widely in cost, so the count grows no faster than what is known of it.
        count = max(1, min(played, int(work * self._plays / (self._work * len(openings)))))
        while len(self._drawn) < played + count:
            self._drawn.append(self._futures.draw(DEPTH + self._known))
        values, done = _kernel.play_futures(
            [opening.packing for opening in openings],
            self._items,
            self._drawn[played : played + count],
            DEPTH - self._length,
            threads(),
        )
        for index, opening in enumerate(openings):
            opening.values += values[index * count : (index + 1) * count]
        done += _DRAW * count
        self._plays, self._work = self._plays + len(values), self._work + done
        self._budget.spend(done)

    def _standing(self, opening: Opening) -> float:
        value = sum(opening.values) / max(1, len(opening.values))
        # Futures drawn from few boxes mislead; the fitness was tuned on what really came.
        trust = FITNESS * (1 + _FEW / self._futures.seen)
        return value / self._unit + trust * opening.first.score

    def _outcome(self, opening: Opening) -> frozenset[object]:
        moves = opening.packing.layout.moves_from(len(self._start.layout))
        return frozenset((move.kind, move.position, move.size) for move in moves)


def after(start: Packing, move: Move) -> Packing:
    packing = start.copy()
    packing.apply(move)
    return packing
