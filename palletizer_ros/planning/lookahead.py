"""Online: race the fittest moves over likely futures."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from . import _kernel
from ._kernel import Move, Packing
from .budget import Budget, threads
from .futures import Futures

FIELD = 12  # moves that start the race
DEPTH = 3  # boxes played out before the value network takes over
PRIOR = 0.02
_SLICE = 100_000  # work between looks at the clock


def race(
    start: Packing, moves: Sequence[Move], futures: Futures, window: int, budget: Budget
) -> Move:
    """Every move meets the same futures, and the worse half drops out after each heat."""
    runners = [after(start, move) for move in moves]
    volume = sum(item.volume for item in futures.items) / len(futures.items)
    fitness = PRIOR * volume * np.array([move.score for move in moves])
    field, totals, played = list(range(len(moves))), np.zeros(len(moves)), 0
    cost = 0.0  # of one future for one move
    while len(field) > 1 and budget.left:
        until = budget.spent + budget.left / math.ceil(math.log2(len(field)))
        while budget.spent < until and not budget.interrupted:
            work = min(_SLICE, until - budget.spent)
            count = math.ceil(work / (cost * len(field))) if cost else 1
            drawn = [futures.draw(DEPTH + window + 1) for _ in range(count)]
            values, done = _kernel.play_futures(
                [runners[index] for index in field], futures.items, drawn, DEPTH, threads()
            )
            totals[field] += np.reshape(values, (len(field), count)).sum(axis=1)
            played, cost = played + count, done / len(values)
            budget.spend(done)
        standing = totals / max(1, played) + fitness
        field = sorted(field, key=lambda index: -standing[index])[: (len(field) + 1) // 2]
    return moves[field[0]]


def after(start: Packing, move: Move) -> Packing:
    packing = start.copy()
    packing.apply(move)
    return packing
