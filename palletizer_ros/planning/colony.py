"""Offline: the tuned ant colony, which chooses order, orientation and point for a whole pallet."""

from __future__ import annotations

from collections.abc import Sequence
from operator import itemgetter

from . import _kernel
from ._kernel import Packing, Trail
from .budget import Budget, threads
from .lookahead import after

BRANCHES = 4  # moves that each ant tries at each step
PRIOR = 0.02


def march(
    starts: Sequence[Packing], ants: int, trail: Trail | None, volume: float, budget: Budget
) -> Packing:
    """Send the ants through the order side by side, and return the fullest pallet."""
    column, best = [start.copy() for start in starts], starts[0]
    while column and not budget.interrupted:
        steps = {}
        for ant, branches in zip(column, _kernel.branch(column, BRANCHES, trail, threads())):
            budget.spend(ant.work)
            best = ant if ant.layout.volume > best.layout.volume else best
            for move, value in branches:
                promise = value + PRIOR * volume * (move.score - branches[0][0].score)
                steps[round(value / volume, 4)] = (promise, ant, move)
        leaders = sorted(steps.values(), key=itemgetter(0), reverse=True)[:ants]
        column = [after(ant, move) for _, ant, move in leaders]
    return best


def finish(start: Packing, budget: Budget) -> Packing:
    """Go on greedily."""
    (end,) = _kernel.play(
        [start], steps=start.waiting, heat=0, seed=0, trail=None, recorded=False, threads=1
    )
    budget.spend(end.work)
    return end
