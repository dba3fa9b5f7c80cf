"""Rounds of ants on one footprint."""

from __future__ import annotations

import math
import time
from collections import Counter
from collections.abc import Sequence
from typing import Generic, TypeVar

from .. import _kernel
from .._kernel import BlockPacking, Item, Move, Packing
from .ants import OVERHEAD, Ant, Column
from .castes import Caste
from .job import Job
from .moves import worth_of
from .pheromones import Pheromones
from .steadying import is_steady, steadied

AIM = 0.8  # the density that a scout aims at
SQUEEZE = 0.03  # how far below the best stack a round may set its ceiling
KEEP = 0.8  # the most of the leading route that a round starts from
STRENGTH = 3.0  # of the pheromones, against live ones, which have few rounds behind them
STEADY = 20.0  # the power of a box's steadiness in the roulette, on a pallet that moves
URGE = 0.7  # the power of its pheromone there, against that in the choice of a move
CROSS = 2.0  # the logarithm of how much likelier the runner-up's first box is than its last

_STAGES = 6  # at most, for a scout
_LATER = 0.7  # the cost of a later step against this one: it has fewer kinds left to score

_Any = TypeVar("_Any", Packing, BlockPacking)


class Colony(Generic[Ant]):
    """Searches for the fullest, then lowest, stack on one footprint.

    Each round crosses the two best routes: it keeps the start of the leading one, and lines the
    other boxes up by roulette, much as the runner-up had them. Under a ceiling just below the best
    height, the ants then go through them side by side. The best lays its trail.
    """

    def __init__(self, job: Job, caste: Caste[Ant]) -> None:
        self._job, self._limit = job, job.site.size[2]
        self._caste: Caste[Ant] = caste
        self.footprint = caste.footprint
        self._aim = math.ceil(job.volume / (math.prod(caste.footprint) * AIM))
        self._pheromones = Pheromones(min(self._aim, self._limit), STRENGTH)
        self.best = self._leader = job.packing(caste.footprint, self._limit, job.items, 1)
        self._scouting = 0  # the work of one greedy ant
        self._route: list[Move] = []  # the leader's
        self._runner_up: list[Move] = []  # the leader before it

    def scout(self, start: Sequence[Move] = (), ceiling: int = 0) -> None:
        """One greedy ant goes on from `start`."""
        ceiling = ceiling or max([self._aim, *(move.top for move in start)])
        end = self._greedy(self._start(start, ceiling))
        self._scouting = max(self._scouting, end.work)
        self._report(end)

    def scout_in_stages(self) -> None:
        """While boxes are left over, a greedy ant puts down first those that must be low.

        These are the high tiers, and then, where boxes can be crushed, the strong.
        """
        items = sorted(self._job.items, key=lambda item: (item.tiers, item.strength), reverse=True)
        ends = [n for n in range(1, len(items)) if items[n].tiers != items[n - 1].tiers]
        if not ends and items[0].strength != items[-1].strength:
            ends = [1 + third * len(items) // 3 for third in (1, 2)]
        moves: list[Move] = []
        for end in ends[:: 1 + len(ends) // _STAGES] if self.best.waiting else ():
            volume = sum(item.volume for item in items[:end])
            ceiling = math.ceil(volume / (math.prod(self.footprint) * 0.75))
            stack = self._caste.stack_of(self._greedy(self._start(moves, ceiling, items[:end])))
            moves = self._finished(stack, self._limit).moves
            self.scout(moves)

    def round(self, work: float, *, fresh: bool = False, ceiling: int = 0) -> None:
        """One round of about this much work; a `fresh` one starts from the empty pallet."""
        random, route = self._job.random, self._route
        if not ceiling:
            squeeze = 0 if self.best.waiting else SQUEEZE * (1 if fresh else random.random())
            ceiling = int(self._target() * (1 - squeeze))
        kept = 0 if fresh else int(KEEP * random.random() * len(route))
        kept = next((n for n in range(kept) if route[n].top > ceiling), kept)
        end = self._march(self._start(route[:kept], ceiling), len(route) - kept, work)
        left_over = self._report(end)
        self._pheromones.evaporate()
        self._pheromones.deposit(self._route)
        self._pheromones.hasten(left_over)

    def _march(self, start: Ant, steps: int, work: float) -> Ant:
        job, budget = self._job, self._job.budget
        unit, until = job.volume / len(job.items), budget.spent + work
        gait = self._caste.gait
        # A block is valued by a whole greedy route, and a box by about one step of it.
        cost = OVERHEAD + self._scouting / (max(1, len(self._route)) if gait.branches else 1)
        column = Column(start, gait, unit=unit, cost=cost, random=job.random, budget=budget)
        while column.walking and not budget.interrupted:
            column.step((until - budget.spent) / max(3, _LATER * steps))
            steps -= 1
        return column.fullest

    def _report(self, end: Ant) -> dict[int, float]:
        """Finish the ant's stack and keep it if it leads. Returns each kind's share left over."""
        job, stack = self._job, self._caste.stack_of(end)
        if stack is not end:
            stack = self._greedy(stack)
        left = job.counts - Counter(move.kind for move in stack.moves)
        stack = self._finished(stack, self._target())
        if was_steadied := self._beats_the_best(stack):
            stack = steadied(job, stack, self.footprint)
        if is_best := self._beats_the_best(stack):
            self.best = stack
        leads = is_best or self._under_target(stack) >= self._under_target(self._leader)
        if leads and (was_steadied or is_steady(job, stack.moves)):
            self._runner_up = self._route
            self._leader, self._route = stack, self._caste.route_of(end, stack)
        return {kind: count / job.counts[kind] for kind, count in left.items()}

    def _beats_the_best(self, stack: Packing) -> bool:
        return self._job.rank(stack) > self._job.rank(self.best)

    def _finished(self, stack: Packing, highest: int) -> Packing:
        """Raise the ceiling by degrees for the boxes that are left over."""
        while stack.waiting and stack.ceiling < highest and not self._late():
            stack.ceiling = min(highest, stack.ceiling + 1 + stack.ceiling // 50)
            stack = self._greedy(stack)
        return stack

    def _late(self) -> bool:
        return len(self.best.layout) > 0 and self._job.budget.interrupted

    def _target(self) -> int:
        return self._limit if self.best.waiting else self.best.height - 1

    def _under_target(self, stack: Packing) -> float:
        target = self._target()
        return worth_of((move for move in stack.moves if move.top <= target), self._job.worths)

    def _start(self, moves: Sequence[Move], ceiling: int, items: Sequence[Item] = ()) -> Ant:
        """An ant that has made these moves; the rest of `items`, or of all, wait."""
        job = self._job
        trails = self._pheromones.trails(job.kinds, job.leanings, job.worths)
        return self._caste.start(moves, ceiling, self._lined_up(items or job.items), trails)

    def _lined_up(self, items: Sequence[Item]) -> list[Item]:
        """An ant chooses among the first few kinds of its queue."""
        job, random = self._job, self._job.random
        searches, is_moved = job.budget.work > 0, job.site.rules.max_acceleration > 0
        other = {move.kind: index for index, move in reversed(list(enumerate(self._runner_up)))}
        shares = {}
        for kind, item in job.kinds.items():
            share = job.leanings[kind][0]
            if is_moved:
                share += STEADY * math.log(_steadiness(item))
            if searches:
                share += URGE * self._pheromones.urge(kind)
                share -= CROSS * other.get(kind, 0) / max(1, len(self._runner_up))
                share -= math.log(random.expovariate(1) + 1e-12)
            elif not is_moved:
                share += math.log(item.shape[0] * item.shape[1])
            shares[kind] = round(share, 6)
        return sorted(items, key=lambda item: -shares[item.kind])

    def _greedy(self, start: _Any) -> _Any:
        budget = self._job.budget
        if budget.is_cut_off and start.height:
            return start  # among thousands of boxes, even one more move takes long
        end = _kernel.play_greedily(start, budget.cut_off - time.monotonic())
        budget.spend(end.work)
        return end


def _steadiness(item: Item) -> float:
    """Wide, dense boxes belong low in a stack that will be moved."""
    return item.shape[1] * ((item.weight + 1e-3) / item.volume) ** 0.3
