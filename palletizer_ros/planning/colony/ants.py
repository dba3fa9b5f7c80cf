"""Ants that go side by side through the known boxes, choosing order, orientations and points."""

from __future__ import annotations

import math
from operator import itemgetter
from random import Random

from .. import _kernel
from .._kernel import Move, Packing
from ..budget import Budget, threads

BRANCHES = 3  # moves that an ant tries at each step
FITNESS = 0.02  # box volumes that a unit of fitness counts for, beside the value
LUCK = 0.02  # the spread of the roulette, in box volumes
OVERHEAD = 60  # the Python work for a branch, in the kernel's units


class Column:
    """At each step every ant tries its fittest moves, and the most promising go on."""

    def __init__(
        self, start: Packing, *, ants: int, unit: float, random: Random, budget: Budget
    ) -> None:
        """`unit` is the volume of a typical box."""
        self._ants, self._unit, self._random, self._budget = ants, unit, random, budget
        self.walking = [start]  # the most promising first
        self.fullest = start  # of the ants that could go no further

    def step(self) -> None:
        column, unit = self.walking, self._unit
        found = _kernel.branch(column, max(BRANCHES, min(30, self._ants // len(column))), threads())
        options: dict[float, tuple[float, Packing, Move]] = {}
        for ant, branches in zip(column, found, strict=True):
            if not branches and ant.layout.volume > self.fullest.layout.volume:
                self.fullest = ant
            for move, value in branches:
                luck = -LUCK * math.log(self._random.expovariate(1) + 1e-12)
                promise = value / unit + FITNESS * (move.score - branches[0][0].score) + luck
                # The same boxes in the same places have the same value, whatever their order.
                twin = round(value / unit, 3) if ant.waiting > 1 else promise
                options.setdefault(twin, (promise, ant, move))
        self._budget.spend(sum(ant.work for ant in column) + OVERHEAD * sum(map(len, found)))
        leaders = sorted(options.values(), key=itemgetter(0), reverse=True)[: self._ants]
        self.walking = [ant.after(move) for _, ant, move in leaders]
