"""Offline: a stack that is likely to fall has its loosest boxes put elsewhere."""

from __future__ import annotations

from collections.abc import Sequence

from .._kernel import Move, Packing
from ..shaking import Shaker
from ..vetting import Vetting
from .castes import BREADTH
from .job import Job

RISK = 0.04  # the most that a stack may have

_CANDIDATES = 16  # moves that are looked for, for each box that is put back


def is_steady(job: Job, moves: Sequence[Move]) -> bool:
    return not job.shaker or job.shaker.verdict(moves, job.items_of(moves), RISK).risk <= RISK


def steadied(job: Job, stack: Packing, footprint: Sequence[int]) -> Packing:
    """The stack itself if it is steady. Boxes that find no steady place are left over."""
    if not job.shaker:
        return stack
    moves, allowed = stack.moves, RISK
    while True:
        verdict = job.shaker.verdict(moves, job.items_of(moves), 4 * RISK)
        if verdict.risk <= allowed or job.budget.interrupted:
            break
        moves = _without(moves, verdict.loosest)
        allowed = RISK / 2  # the boxes that are put back will add some
    if len(moves) == len(stack.layout):
        return stack
    lower = job.packing(footprint, stack.ceiling, job.items, BREADTH)
    lower.build(moves)
    return _refilled(job, job.shaker, lower, len(stack.layout))


def _without(moves: Sequence[Move], index: int) -> list[Move]:
    """Less one box, and all that lies over it."""
    kept, gone = list(moves[:index]), [moves[index]]
    for move in moves[index + 1 :]:
        (gone if any(_overlap(move, other) for other in gone) else kept).append(move)
    return kept


def _overlap(one: Move, other: Move) -> bool:
    return all(
        -one.size[axis] < one.position[axis] - other.position[axis] < other.size[axis]
        for axis in (0, 1)
    )


def _refilled(job: Job, shaker: Shaker, stack: Packing, wanted: int) -> Packing:
    limit = job.site.size[2]
    while len(stack.layout) < wanted and not job.budget.is_cut_off:
        moves = stack.moves
        vetting = Vetting(
            shaker=shaker,
            moves=moves,
            items=job.items_of(moves),
            negligible=RISK / 4,
            tolerable=RISK / 2,
        )
        candidates = stack.fittest_moves(_CANDIDATES)
        if move := vetting.choice((move, job.kinds[move.kind]) for move in candidates):
            stack.apply(move)
        elif stack.ceiling < limit:
            stack.ceiling = limit
        else:
            break
    return stack
