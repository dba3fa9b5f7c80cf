"""The two sorts of ant: one moves a box at a time, and the other a block of like boxes."""

from __future__ import annotations

import math
from collections import defaultdict, deque
from collections.abc import Sequence
from typing import Protocol

from .._kernel import BlockPacking, Item, Move, Packing, Trails
from .ants import BY_BLOCK, BY_BOX, Ant, Gait
from .job import Job

BREADTH = 16  # kinds of box that an ant scores
ALIKE = 2.5  # boxes of a sort on average, from which blocks are tried
HASTY_BREADTH = 3  # the same at effort 0, when the largest or steadiest come first


class Caste(Protocol[Ant]):
    footprint: tuple[int, int]
    gait: Gait

    def start(self, moves: Sequence[Move], ceiling: int, queue: list[Item], trails: Trails) -> Ant:
        """An ant that has made these moves; the rest of the queue waits."""

    def stack_of(self, ant: Ant) -> Packing:
        """What the ant has built, as far as every rule allows."""

    def route_of(self, ant: Ant, stack: Packing) -> list[Move]:
        """The moves that a later ant may begin with. `stack` is the ant's, finished."""


class BoxAnts:
    """They follow the learned fitness, and check every rule as they go."""

    gait = BY_BOX

    def __init__(self, job: Job, footprint: tuple[int, int]) -> None:
        self._job, self.footprint = job, footprint
        room = math.prod(footprint) * job.site.size[2]
        steps = len(job.items) * min(1, room / job.volume)
        self._breadth = max(2, min(BREADTH, int(150 * BREADTH / steps)))
        if not job.budget.work:
            self._breadth = min(self._breadth, HASTY_BREADTH)

    def start(
        self, moves: Sequence[Move], ceiling: int, queue: list[Item], trails: Trails
    ) -> Packing:
        packing = self._job.packing(self.footprint, ceiling, queue, self._breadth)
        packing.trails = trails
        packing.build(moves)
        self._job.budget.spend(packing.work)
        return packing

    def stack_of(self, ant: Packing) -> Packing:
        return ant

    def route_of(self, ant: Packing, stack: Packing) -> list[Move]:
        return stack.moves


class BlockAnts:
    """They judge a block by how it fills its space, and leave most rules until they have done."""

    gait = BY_BLOCK

    def __init__(self, job: Job, footprint: tuple[int, int]) -> None:
        self._job, self.footprint = job, footprint
        self._box_ants = BoxAnts(job, footprint)
        self._sorts = sorts_of(job.items)
        self._trails: Trails | None = None

    def start(
        self, moves: Sequence[Move], ceiling: int, queue: list[Item], trails: Trails
    ) -> BlockPacking:
        site, sorts = self._job.site, self._sorts.values()
        bounds = (*self.footprint, min(ceiling, site.size[2]))
        kinds, counts = [sort[0] for sort in sorts], list(map(len, sorts))
        ant = BlockPacking(site.rulebook, bounds, kinds, counts, trails)
        for move in moves:
            ant.apply(move)
        self._trails = trails
        self._job.budget.spend(ant.work)
        return ant

    def stack_of(self, ant: BlockPacking) -> Packing:
        assert self._trails
        left = {kind: deque(sort) for kind, sort in self._sorts.items()}
        moves = [
            Move(box.position, box.size, kind=left[box.kind].popleft().kind, turn=box.turn)
            for box in sorted(ant.boxes(), key=lambda box: box.top)
        ]
        return self._box_ants.start(moves, ant.ceiling, list(self._job.items), self._trails)

    def route_of(self, ant: BlockPacking, stack: Packing) -> list[Move]:
        return ant.moves


def likeness(item: Item) -> object:
    """Equal for boxes that differ only in weight, or within the size tolerance."""
    return (item.shape, item.tiers, item.max_load)


def sorts_of(items: Sequence[Item]) -> dict[int, list[Item]]:
    """The items that may share a block, heaviest first, by the kind of that first."""
    alike: dict[object, list[list[Item]]] = defaultdict(list)
    for item in sorted(items, key=lambda item: -item.weight):
        sorts = alike[likeness(item)]
        if not sorts or item.weight < 0.95 * sorts[-1][0].weight - 0.1:
            sorts.append([])
        sorts[-1].append(item)
    return {sort[0].kind: sort for sorts in alike.values() for sort in sorts}


def wants_blocks(job: Job) -> bool:
    """Blocks are columns: they do not interlock, and they topple on a pallet that moves."""
    rules = job.site.rules
    if not job.budget.work or job.interlock or rules.max_acceleration:
        return False
    return len(job.items) >= ALIKE * len(sorts_of(job.items))
