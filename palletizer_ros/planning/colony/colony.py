"""Rounds of ants on one footprint."""

from __future__ import annotations

import math
import time
from collections.abc import Sequence
from random import Random

from .. import _kernel
from .._kernel import Item, Move, Networks, Packing, Sight
from ..budget import Budget
from ..site import Site
from .ants import OVERHEAD, Column

BREADTH = 16  # kinds of box that an ant scores
HASTY_BREADTH = 3  # the same at effort 0, when the largest or steadiest come first
AIM = 0.8  # the density that a scout aims at
SQUEEZE = 0.03  # how far below the best stack a round may set its ceiling
KEEP = 0.8  # the most of the leading stack that a round starts from
STEADY_LUCK = 0.05  # how far chance changes the order of steadiness, on a pallet that moves

MAX_ANTS = 300


class Colony:
    """Searches for the fullest, then lowest, stack on one footprint.

    A round keeps the start of the leading stack, sets a ceiling just under the best height, and
    sends the ants through the remaining boxes side by side. The leading stack is the colony's
    only memory.
    """

    def __init__(
        self,
        *,
        site: Site,
        items: Sequence[Item],
        footprint: tuple[int, int],
        networks: Networks,
        interlock: float,
        random: Random,
        budget: Budget,
    ) -> None:
        self._site, self._items, self._footprint = site, items, footprint
        self._networks, self._random, self._budget = networks, random, budget
        self._interlock = interlock
        self._total = sum(item.volume for item in items)
        self._unit = self._total / len(items)
        self._steps = min(len(items), math.prod(footprint) * site.pallet.height / self._unit)
        self._step_cost = 0.0  # for one ant
        self.best = self._leader = self._start([], site.pallet.height)

    def scout(self, start: Sequence[Move] = ()) -> None:
        """One greedy ant goes on from `start`."""
        ceiling = math.ceil(self._total / (math.prod(self._footprint) * AIM))
        ceiling = max([ceiling, *(move.top for move in start)])
        before = self._budget.spent
        self._report(self._greedy(self._start(start, ceiling)))
        self._step_cost = max(self._step_cost, (self._budget.spent - before) / self._steps)

    def scout_strongest_first(self) -> None:
        """Where boxes can be crushed, a greedy ant puts the strong ones down before the weak."""
        items = sorted(self._items, key=lambda item: -item.strength)
        if not self.best.waiting or items[0].strength == items[-1].strength:
            return
        moves: list[Move] = []
        for third in (1, 2):
            part = items[: 1 + third * len(items) // 3]
            volume = sum(item.volume for item in part)
            ceiling = math.ceil(volume / (math.prod(self._footprint) * 0.75))
            moves = self._greedy(self._start(moves, ceiling, part)).layout.moves
            self.scout(moves)

    def round(self, work: float, *, fresh: bool = False) -> None:
        """One round of about this much work; a `fresh` one starts from the empty pallet."""
        ceiling = self._site.pallet.height
        if not self.best.waiting:
            ceiling = int(self._target() * (1 - SQUEEZE * (1 if fresh else self._random.random())))
        moves = self._leader.layout.moves
        kept = 0 if fresh else int(KEEP * self._random.random() * len(moves))
        kept = next((n for n in range(kept) if moves[n].top > ceiling), kept)
        left = 1 - kept / self._steps
        # Later steps are cheaper, with fewer kinds left to score.
        ants = work / (max(1, self._steps * left) * self._step_cost * (0.5 + 0.5 * left))
        start = self._start(moves[:kept], ceiling)
        self._report(self._march(start, max(1, min(MAX_ANTS, round(ants)))))

    def _march(self, start: Packing, ants: int) -> Packing:
        column = Column(start, ants=ants, unit=self._unit, random=self._random, budget=self._budget)
        spent, steps = self._budget.spent, 0
        while column.walking and not self._budget.interrupted:
            steps += len(column.walking)
            column.step()
        if steps:
            self._step_cost = max(self._step_cost, (self._budget.spent - spent) / steps)
        return column.fullest

    def _report(self, end: Packing) -> None:
        """Raise the ceiling by degrees for boxes left over, and keep the result if it leads."""
        highest = self._site.pallet.height if self.best.waiting else self._target()
        while end.waiting and end.ceiling < highest and not self._late():
            end.ceiling = min(highest, end.ceiling + 1 + end.ceiling // 50)
            end = self._greedy(end)
        if rank(end) > rank(self.best):
            self.best = self._leader = end
        elif not self.best.waiting and end.layout.volume >= self._under_target(self._leader):
            self._leader = end

    def _late(self) -> bool:
        return len(self.best.layout) > 0 and self._budget.interrupted

    def _target(self) -> int:
        return self.best.layout.extent[2] - 1

    def _under_target(self, packing: Packing) -> float:
        target = self._target()
        return sum(math.prod(move.size) for move in packing.layout.moves if move.top <= target)

    def _start(self, moves: Sequence[Move], ceiling: int, items: Sequence[Item] = ()) -> Packing:
        """The pallet with these moves made; the rest of `items`, or of all, wait."""
        bounds = (*self._footprint, max(1, min(ceiling, self._site.pallet.height)))
        packing = Packing(self._site.rulebook, bounds, self._networks)
        queue = self._lined_up(items or self._items)
        breadth = max(2, min(BREADTH, int(150 * BREADTH / self._steps)))
        if not self._budget.work:
            breadth = min(breadth, HASTY_BREADTH)
        packing.expect(
            queue, Sight(len(queue), len(queue), breadth, closed=True, interlock=self._interlock)
        )
        kinds = [item.kind for item in queue]
        for move in moves:
            slot = kinds.index(move.kind)
            del kinds[slot]
            packing.apply(Move(move.position, move.size, slot, move.kind, move.turn))
        self._budget.spend(packing.work + OVERHEAD * len(queue))
        return packing

    def _lined_up(self, items: Sequence[Item]) -> list[Item]:
        """An ant chooses among the first few kinds of its queue."""
        queue, searches = self._random.sample(items, len(items)), self._budget.work > 0
        if self._site.rules.max_acceleration:
            luck = STEADY_LUCK if searches else 0
            queue.sort(key=lambda item: -_steadiness(item) * self._random.lognormvariate(0, luck))
        elif not searches:
            queue.sort(key=lambda item: -item.shape[0] * item.shape[1])
        return queue

    def _greedy(self, start: Packing) -> Packing:
        if self._budget.is_cut_off and len(start.layout):
            return start  # among thousands of boxes, even one more move takes long
        end = _kernel.play_greedily(start, self._budget.cut_off - time.monotonic())
        self._budget.spend(end.work)
        return end


def _steadiness(item: Item) -> float:
    """Wide, dense boxes belong low in a stack that will be moved."""
    return item.shape[1] * ((item.weight + 1e-3) / item.volume) ** 0.3


def rank(packing: Packing) -> tuple[float, int]:
    return (packing.layout.volume, -packing.layout.extent[2])
