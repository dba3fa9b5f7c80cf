"""Races the fittest moves through the known boxes and likely futures."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

from .. import _kernel
from .._kernel import Move, Outset, Packing
from ..budget import Budget, threads
from ..site import item_of
from .stream import Futures

FIELD = 8  # first moves in the race
DEPTH = 6  # moves played after the first, before the value network takes over
MAX_DEPTH = 12  # with a long preview
FITNESS = 0.01  # box volumes that a unit of the first move's fitness counts for

_FEW = 20  # boxes seen, or futures played, at which the fitness counts double
_DRAW = 150  # the Python work for one future, in the kernel's units
_SLICE = 100_000  # work between looks at the clock


@dataclass(kw_only=True, eq=False)
class Runner:
    first: Move
    outset: Outset  # once it is made
    values: list[float] = field(default_factory=list)  # on each future so far


class Race:
    """One decision. Every runner meets the same futures, so that luck cancels out."""

    def __init__(self, *, start: Packing, futures: Futures, buffer: int, budget: Budget) -> None:
        items = list(map(item_of, futures.kinds))
        self._start, self._futures, self._items, self._budget = start, futures, items, budget
        self._depth = min(MAX_DEPTH, DEPTH + max(0, start.waiting - buffer - 3))
        self._unit = sum(item.volume for item in items) / len(items)
        self._drawn: list[list[int]] = []
        self._plays, self._work = 0, 1  # so far; a play is one runner on one future

    def winner(self, moves: Sequence[Move]) -> Move:
        """The best of the fittest `moves`. The worse half drops out after each heat."""
        field = [Runner(first=move, outset=Outset(self._start.after(move))) for move in moves]
        budget = self._budget
        while len(field) > 1 and budget.left:
            until = budget.spent + budget.left / math.ceil(math.log2(len(field)))
            while budget.spent < until and not budget.interrupted:
                self._play(field, min(_SLICE, until - budget.spent))
            field = sorted(field, key=self._standing, reverse=True)[: (len(field) + 1) // 2]
        return field[0].first

    def _play(self, field: Sequence[Runner], work: float) -> None:
        """Play every runner on about this much more work's worth of futures; one at least."""
        played = len(field[0].values)
        # Futures differ widely in cost, so the count grows no faster than what is known of it.
        count = max(1, min(played, int(work * self._plays / (self._work * len(field)))))
        while len(self._drawn) < played + count:
            self._drawn.append(self._futures.draw(self._depth + 1))
        values, done = _kernel.play_futures(
            [runner.outset for runner in field],
            self._items,
            self._drawn[played : played + count],
            self._depth,
            threads(),
        )
        for index, runner in enumerate(field):
            runner.values += values[index * count : (index + 1) * count]
        done += _DRAW * count
        self._plays, self._work = self._plays + len(values), self._work + done
        self._budget.spend(done)

    def _standing(self, runner: Runner) -> float:
        played = max(1, len(runner.values))
        # Few futures mislead, as do those drawn from few boxes. The fitness has neither fault.
        trust = FITNESS * (1 + _FEW / self._futures.seen) * (1 + _FEW / played)
        return math.fsum(runner.values) / played / self._unit + trust * runner.first.score
