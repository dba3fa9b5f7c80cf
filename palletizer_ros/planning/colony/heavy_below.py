"""Once the search has ended, dense boxes go under flimsy ones where that costs next to nothing."""

from __future__ import annotations

import math
from collections import defaultdict
from dataclasses import replace
from typing import Any

from .._kernel import Move, Packing
from .castes import BREADTH, BlockAnts, BoxAnts, likeness, wants_blocks
from .colony import Colony
from .job import Job
from .leanings import leanings_of
from .moves import shifted
from .steadying import is_steady

TALLER = 0.01  # of its height, by which a stack may grow to have its heavy boxes below
LOWER = 0.03  # of its height, by which its centre of gravity must then sink
WORTH_TRYING = 0.12  # of its height, by which that could sink if the boxes were fluids
MOST_BOXES = 500  # in a stack that is built again; beyond that it takes longer than the search
INSISTENT = 6.0  # in place of `HEAVY_BELOW`

_WORK = 40_000  # for each box at most, to stack them anew


def with_heavy_below(job: Job, stack: Packing, footprint: tuple[int, int]) -> Packing:
    """The same boxes, rearranged in each way that keeps every rule, and then stacked anew."""
    is_thorough = job.budget.work > 0 and 0 < len(stack.layout) <= MOST_BOXES
    for rearranged in (_upside_down, _by_slabs, _swapped) if is_thorough else (_swapped,):
        before = stack.moves
        moves = rearranged(job, before)
        if moves != before and _top_heaviness(job, before) - _top_heaviness(job, moves) >= 1:
            other = job.packing(footprint, stack.ceiling, job.items, BREADTH)
            other.build(moves)
            if len(other.layout) == len(moves) and is_steady(job, other.moves):
                stack = other
    if not is_thorough or job.budget.interrupted:
        return stack
    if (
        _top_heaviness(job, stack.moves) - _least_top_heaviness(job, stack)
        < WORTH_TRYING * stack.height
    ):
        return stack
    return _stacked_anew(job, stack, footprint)


def _stacked_anew(job: Job, stack: Packing, footprint: tuple[int, int]) -> Packing:
    """The dense boxes get a low stack of their own, and the others go on from that."""
    items, budget = job.items_of(stack.moves), job.budget
    job = replace(job, items=items, worths={}, leanings=leanings_of(items, {}, INSISTENT))
    work = min(_WORK * len(items), max(budget.left, budget.work / 10)) / 4
    mean = math.fsum(item.weight for item in items) / job.volume
    dense = replace(job, items=[item for item in items if item.weight >= mean * item.volume])
    floors = [_lowest(Colony(dense, BoxAnts(dense, footprint)), work)]
    if wants_blocks(dense):
        floors.append(_lowest(Colony(dense, BlockAnts(dense, footprint)), work))
    colony, ceiling = Colony(job, BoxAnts(job, footprint)), int(stack.height * (1 + TALLER))
    for start in (max(floors, key=dense.rank).moves, []):
        if colony.best.waiting or colony.best.height > ceiling:
            colony.scout(start, ceiling)
    if colony.best.waiting or colony.best.height > ceiling:
        colony.round(2 * work, ceiling=ceiling)
    other = colony.best
    sunk = _top_heaviness(job, stack.moves) - _top_heaviness(job, other.moves)
    is_better = not other.waiting and other.height <= ceiling and sunk > LOWER * stack.height
    return other if is_better else stack


def _lowest(colony: Colony[Any], work: float) -> Packing:
    colony.scout()
    colony.round(work, fresh=True)
    return colony.best


def _upside_down(job: Job, moves: list[Move]) -> list[Move]:
    height = max((move.top for move in moves), default=0)
    downwards = sorted(moves, key=lambda move: -move.top)
    return [shifted(move, up=height - move.top - move.position[2]) for move in downwards]


def _by_slabs(job: Job, moves: list[Move]) -> list[Move]:
    """Where no box crosses a level, the stack parts. The widest, then densest, parts go lowest."""
    slabs: list[list[Move]] = []
    top = 0
    for move in sorted(moves, key=lambda move: move.position[2]):
        if move.position[2] >= top:
            slabs.append([])
        slabs[-1].append(move)
        top = max(top, move.top)

    def span(slab: list[Move]) -> int:
        return max(move.top for move in slab) - slab[0].position[2]

    def depth(slab: list[Move]) -> tuple[bool, float]:
        items = job.items_of(slab)
        volume = sum(item.volume for item in items)
        is_wide = volume >= 0.8 * job.site.size[0] * job.site.size[1] * span(slab)
        return (is_wide, is_wide * math.fsum(item.weight for item in items) / volume)

    stacked, z = [], 0
    for slab in sorted(slabs, key=depth, reverse=True):
        stacked += [shifted(move, up=z - slab[0].position[2]) for move in slab]
        z += span(slab)
    return stacked


def _swapped(job: Job, moves: list[Move]) -> list[Move]:
    """Among boxes of one size, the heavier take the lower places."""
    alike: dict[object, list[int]] = defaultdict(list)
    for index, move in enumerate(moves):
        alike[likeness(job.kinds[move.kind])].append(index)
    swapped = list(moves)
    for indices in (indices for indices in alike.values() if len(indices) > 1):
        kinds = sorted((moves[n].kind for n in indices), key=lambda kind: -job.kinds[kind].weight)
        for n, kind in zip(sorted(indices, key=lambda n: moves[n].top), kinds, strict=True):
            if kind != moves[n].kind:
                swapped[n] = Move(moves[n].position, moves[n].size, kind=kind, turn=moves[n].turn)
    return swapped


def _top_heaviness(job: Job, moves: list[Move]) -> float:
    """By how many mm the centre of gravity lies above the centre of volume."""
    items = job.items_of(moves)
    middles = [move.top - move.size[2] / 2 for move in moves]

    def centre(shares: list[float]) -> float:
        return math.fsum(map(math.prod, zip(shares, middles, strict=True))) / math.fsum(shares)

    if not any(item.weight for item in items):
        return 0
    return centre([item.weight for item in items]) - centre([item.volume for item in items])


def _least_top_heaviness(job: Job, stack: Packing) -> float:
    """That of the same boxes as fluids, which settle in layers by density."""
    items = job.items_of(stack.moves)
    weight, volume, below, moment = 0.0, stack.layout.volume, 0.0, 0.0
    for item in sorted(items, key=lambda item: -item.weight / item.volume):
        moment += item.weight * ((below + item.volume / 2) / volume - 0.5) * stack.height
        weight, below = weight + item.weight, below + item.volume
    return moment / weight if weight else 0
