"""The paper's hybrid ant colony, which finds a sequence for its point strategy to lay out."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .._kernel import Item, Move, PaperPoints
from ..budget import Budget, threads
from .pheromones import Pheromones, Route

ROUNDS = 100
COLONY_SIZE = 100  # boxes; the cost grows with the fourth power, so longer orders go in parts

_ANY_ORIENTATION = -1


def paper_point(points: PaperPoints, items: Sequence[Item]) -> list[Move]:
    """Lay the items out in their order; a move's `slot` is its item's index."""
    return points.lay_out(items, [(index, _ANY_ORIENTATION) for index in range(len(items))])


def paper_aco(
    points: PaperPoints, items: Sequence[Item], random: np.random.Generator, budget: Budget
) -> list[Move]:
    """Lay the items out in the best order and orientations found; `budget` counts rounds."""
    allowed = np.array([[_fits(points, item, turn) for turn in range(6)] for item in items])
    pheromones = Pheromones(allowed)
    best: _Ant | None = None
    previous: Route | None = None
    while budget.left:
        ants = _judge(points, items, _walk(pheromones, random))
        pheromones.discourage([ant.route for ant in ants if ant.left_over], len(ants))
        leader = max(ants)
        offspring = [
            _mutate(_cross(one.route, other.route, random), allowed, random)
            for one, other in ((leader, best or leader), (best or leader, leader))
        ]
        leader = max(leader, *_judge(points, items, offspring))
        best = max(best or leader, leader)
        pheromones.reinforce(best.route, best.compactness, previous)
        previous = leader.route
        budget.spend(1)
    return points.lay_out(items, best.route.tolist()) if best else paper_point(points, items)


@dataclass(frozen=True, kw_only=True, eq=False)
class _Ant:
    route: Route
    volume: float
    compactness: float  # the paper's T
    left_over: int

    def __lt__(self, other: _Ant) -> bool:
        # T alone would reward leaving boxes off.
        return (self.volume, self.compactness) < (other.volume, other.compactness)


def _fits(points: PaperPoints, item: Item, turn: int) -> bool:
    size = item.turned(turn)
    return size is not None and all(a <= b for a, b in zip(size, points.layout.size, strict=True))


def _walk(pheromones: Pheromones, random: np.random.Generator) -> list[Route]:
    """As many ants as boxes each choose every box once, and an orientation for it."""
    count = len(pheromones.turns)
    ants = np.arange(count)
    routes = np.empty((count, count, 2), int)
    unvisited = np.ones((count, count))
    boxes = np.full(count, count)  # the row for the first box
    for step in range(count):
        boxes = _roulette(pheromones.follows[boxes] * unvisited, random)
        unvisited[ants, boxes] = 0
        routes[:, step, 0] = boxes
    routes[:, :, 1] = _roulette(pheromones.turns[routes[:, :, 0]], random)
    return list(routes)


def _roulette(shares: NDArray[np.float64], random: np.random.Generator) -> NDArray[np.int_]:
    """An index along the last axis, in proportion to its share."""
    wheel = shares.cumsum(axis=-1)
    ball = random.random(wheel.shape[:-1]) * wheel[..., -1]
    return np.argmax(wheel > ball[..., None], axis=-1)


def _judge(points: PaperPoints, items: Sequence[Item], routes: list[Route]) -> list[_Ant]:
    results = points.try_sequences(items, [route.tolist() for route in routes], threads())
    return [
        _Ant(route=route, volume=volume, compactness=volume / max(1, x * y * z), left_over=left)
        for route, (volume, (x, y, z), left) in zip(routes, results, strict=True)
    ]


def _cross(one: Route, other: Route, random: np.random.Generator) -> Route:
    """A stretch of `one` stays where it is; the remaining boxes come in `other`'s order."""
    start, end = np.sort(random.integers(len(one) + 1, size=2))
    rest = other[~np.isin(other[:, 0], one[start:end, 0])]
    return np.concatenate([rest[:start], one[start:end], rest[start:]])


def _mutate(route: Route, allowed: NDArray[np.bool_], random: np.random.Generator) -> Route:
    """Two boxes swap places, and one takes a random orientation."""
    a, b, turned = random.integers(len(route), size=3)
    route[[a, b]] = route[[b, a]]
    route[turned, 1] = _roulette(allowed[route[turned, 0]].astype(float), random)
    return route
