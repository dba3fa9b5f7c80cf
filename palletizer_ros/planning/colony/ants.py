"""Ants that go side by side through the known boxes, choosing order, orientations and points."""

from __future__ import annotations

import math
from dataclasses import dataclass
from operator import itemgetter
from random import Random
from typing import Generic, TypeVar

from .. import _kernel
from .._kernel import BlockPacking, Move, Packing
from ..budget import Budget, threads

MAX_ANTS = 300
MAX_BRANCHES = 60
OVERHEAD = 60  # the Python work for a branch, in the kernel's units

Ant = TypeVar("Ant", Packing, BlockPacking)


@dataclass(frozen=True, kw_only=True)
class Gait:
    """How one sort of ant chooses. A move's share of the roulette is the exponential of its
    promise over `luck`; its promise is the ant's value after it, plus its score."""

    branches: int | None  # moves that an ant tries at each step; None: as many as there are ants
    score: float  # box volumes that a unit of fitness, or of a trail's logarithm, counts for
    luck: float  # box volumes


BY_BOX = Gait(branches=3, score=0.02, luck=0.02)
BY_BLOCK = Gait(branches=None, score=0, luck=0.005)


class Column(Generic[Ant]):
    """At each step every ant tries its fittest moves, and a roulette picks those that go on."""

    def __init__(
        self, start: Ant, gait: Gait, *, unit: float, cost: float, random: Random, budget: Budget
    ) -> None:
        """`unit` is the volume of a typical box, and `cost` a guess at the work of one branch."""
        self._gait, self._unit, self._random, self._budget = gait, unit, random, budget
        self._cost = cost
        self.walking: list[Ant] = [start]  # the most promising first
        self.value = 0.0  # of that first
        self.fullest: Ant = start  # of the ants that could go no further

    def step(self, work: float) -> None:
        """One move, of about this much work; as many ants go on as can make another such."""
        column, gait = self.walking, self._gait
        each = round(work / self._cost / len(column) / (gait.branches or 1))
        found = _kernel.branch(column, max(gait.branches or 2, min(MAX_BRANCHES, each)), threads())
        options: dict[float, tuple[float, float, Ant, Move]] = {}
        for ant, branches in zip(column, found, strict=True):
            if not branches and _rank(ant) > _rank(self.fullest):
                self.fullest = ant
            for move, value in branches:
                promise = self._promise(value, move.score - branches[0][0].score)
                # The same boxes in the same places have the same value, whatever their order.
                twin = round(value / self._unit, 3) if ant.waiting > 1 else promise
                options.setdefault(twin, (promise, value, ant, move))
        tried = max(1, sum(map(len, found)))
        spent = sum(ant.work for ant in column) + OVERHEAD * tried
        self._budget.spend(spent)
        self._cost = spent / tried
        affordable = max(1, work / self._cost)
        ants = min(MAX_ANTS, round(affordable / (gait.branches or math.sqrt(affordable))))
        leaders = sorted(options.values(), key=itemgetter(0), reverse=True)[: max(1, ants)]
        self.walking = [ant.after(move) for _, _, ant, move in leaders]
        self.value = leaders[0][1] if leaders else 0

    def _promise(self, value: float, score: float) -> float:
        """With Gumbel's noise, to take the highest is to spin a roulette wheel."""
        noise = -math.log(self._random.expovariate(1) + 1e-12)
        return value / self._unit + self._gait.score * score + self._gait.luck * noise


def _rank(ant: Ant) -> tuple[float, int]:
    return (ant.worth, -ant.height)
