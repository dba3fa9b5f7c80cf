"""Live: the ants' routes race through the known boxes and likely futures."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

from .. import _kernel
from .._kernel import Manner, Move, Outset, Packing
from ..budget import Budget, threads
from ..futures import Futures, InSequence
from ..site import item_of

FITNESS = 0.01  # box volumes that a unit of the first move's fitness counts for

_FEW = 20  # boxes seen, or futures played, at which the fitness counts double
_DRAW = 150  # the Python work for one future, in the kernel's units
_SLICE = 100_000  # work between looks at the clock
_HEAT = 8  # runners that play the one future of a plan at a time


@dataclass(kw_only=True, eq=False)
class Runner:
    first: Move
    outset: Outset  # once its route is made
    steps: int  # greedy ones, after its route
    values: list[float] = field(default_factory=list)  # on each future so far

    @property
    def value(self) -> float:
        return math.fsum(self.values) / max(1, len(self.values))


class Race:
    """One decision. Every runner meets the same futures, so that luck cancels out."""

    def __init__(self, *, futures: Futures, depth: int, unit: float, budget: Budget) -> None:
        """Each runner makes `depth` moves in all. `unit` is the volume of a typical box."""
        self._futures, self._depth, self._unit, self._budget = futures, depth, unit, budget
        self._items = list(map(item_of, futures.kinds))
        self._drawn: list[list[int]] = []
        self._plays, self._work = 0, 1  # so far; a play is one runner on one future

    def runner(self, start: Packing, route: Sequence[Move], manner: Manner) -> Runner:
        for move in route:
            start = start.after(move)
        return Runner(first=route[0], outset=Outset(start, manner), steps=self._depth - len(route))

    def result(self, field: Sequence[Runner]) -> list[Runner]:
        """The winner first. The worse half drops out after each heat; equals keep their order."""
        budget = self._budget
        if isinstance(self._futures, InSequence) or len(self._items) < 2:
            return self._result_of_one_future(field)
        beaten: list[Runner] = []
        while len(field) > 1 and budget.left:
            self.play(field, budget.left / math.ceil(math.log2(len(field))))
            ranked, half = sorted(field, key=self._standing, reverse=True), (len(field) + 1) // 2
            field, beaten = ranked[:half], ranked[half:] + beaten
        return [*field, *beaten]

    def play(self, field: Sequence[Runner], work: float) -> None:
        """Play every runner on about this much more work's worth of futures."""
        budget = self._budget
        until = budget.spent + work
        while budget.spent < until and not budget.interrupted:
            # Futures differ widely in cost, so the count grows no faster than what is known of it.
            affordable = min(_SLICE, until - budget.spent) * self._plays / self._work / len(field)
            self._play(field, max(1, min(len(field[0].values), int(affordable))))

    def _result_of_one_future(self, field: Sequence[Runner]) -> list[Runner]:
        played = 0
        while played < len(field) and self._budget.left:
            self._play(field[played : played + _HEAT], 1)
            played += _HEAT
        return [*sorted(field[:played], key=lambda runner: -runner.value), *field[played:]]

    def _play(self, field: Sequence[Runner], count: int) -> None:
        played = len(field[0].values)
        while len(self._drawn) < played + count:
            self._drawn.append(self._futures.draw(self._depth))
        values, done = _kernel.play_futures(
            [runner.outset for runner in field],
            self._items,
            self._drawn[played : played + count],
            [runner.steps for runner in field],
            threads(),
        )
        for index, runner in enumerate(field):
            runner.values += values[index * count : (index + 1) * count]
        done += _DRAW * count
        self._plays, self._work = self._plays + len(values), self._work + done
        self._budget.spend(done)

    def _standing(self, runner: Runner) -> float:
        # Few futures mislead, as do those drawn from few boxes. The fitness has neither fault.
        trust = FITNESS * (1 + _FEW / self._futures.seen) * (1 + _FEW / max(1, len(runner.values)))
        return runner.value / self._unit + trust * runner.first.score
