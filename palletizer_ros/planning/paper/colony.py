"""The paper's hybrid ant colony, which finds a sequence for its point strategy to lay out."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .._kernel import Item, Move, PaperPoints
from ..budget import Budget, threads
from .breeding import cross, mutate
from .pheromones import Pheromones, Route

ROUNDS = 100
COLONY_SIZE = 100  # boxes; the cost grows with the fourth power, so longer orders go in parts

_ANY_ORIENTATION = -1


def paper_point(points: PaperPoints, items: Sequence[Item]) -> list[Move]:
    """Lay the items out in their order; a move's `slot` is its item's index."""
    return points.lay_out(items, [(index, _ANY_ORIENTATION) for index in range(len(items))])


def paper_aco(
    points: PaperPoints, items: Sequence[Item], random: np.random.Generator, budget: Budget
) -> tuple[list[Move], list[float]]:
    """Lay the items out in the best order and orientations found; `budget` counts rounds.

    Also gives the best figure after each round: `T` once every box is on, and until then the fill.
    """
    kinds, allowed = _kinds(points, items)
    pheromones = Pheromones(kinds, allowed)
    best: _Ant | None = None
    previous: Route | None = None
    figures: list[float] = []
    while budget.left:
        ants = _judge(points, items, pheromones.walk(random))
        pheromones.discourage([ant.route for ant in ants if ant.left_over], len(ants))
        leader = max(ants)
        offspring = [
            mutate(cross(one.route, other.route, random), kinds, allowed, random)
            for one, other in ((leader, best or leader), (best or leader, leader))
        ]
        # The newer of equals wins, so that the search drifts over a plateau.
        leader = max(*_judge(points, items, offspring), leader)
        best = max(leader, best or leader)
        pheromones.reinforce(best.route, best.compactness, previous)
        previous = leader.route
        fill = best.volume / math.prod(points.layout.size)
        figures.append(round(fill if best.left_over else best.compactness, 4))
        budget.spend(1)
    moves = points.lay_out(items, best.route.tolist()) if best else paper_point(points, items)
    return moves, figures


@dataclass(frozen=True, kw_only=True, eq=False)
class _Ant:
    route: Route
    volume: float
    compactness: float  # the paper's T
    left_over: int

    def __lt__(self, other: _Ant) -> bool:
        # T alone would reward leaving boxes off.
        return (self.volume, self.compactness) < (other.volume, other.compactness)


def _kinds(
    points: PaperPoints, items: Sequence[Item]
) -> tuple[NDArray[np.int_], NDArray[np.bool_]]:
    """Each item's kind, and which of each kind's six orientations fit the pallet.

    Boxes that can take the same shapes are of one kind, whatever they weigh.
    """
    shapes = np.array([[item.turned(turn) or (0, 0, 0) for turn in range(6)] for item in items])
    distinct, kinds = np.unique(shapes, axis=0, return_inverse=True)
    edge_fits = (distinct > 0) & (distinct <= points.layout.size)
    return kinds.ravel(), np.asarray(edge_fits.all(axis=-1))


def _judge(points: PaperPoints, items: Sequence[Item], routes: list[Route]) -> list[_Ant]:
    results = points.try_sequences(items, [route.tolist() for route in routes], threads())
    return [
        _Ant(route=route, volume=volume, compactness=volume / max(1, x * y * z), left_over=left)
        for route, (volume, (x, y, z), left) in zip(routes, results, strict=True)
    ]
