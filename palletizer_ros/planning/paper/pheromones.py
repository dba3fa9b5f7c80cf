"""The paper's colony's memory: which kind of box follows which, and how each kind is turned."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

Route = NDArray[np.int_]  # a row for each step: the box, and its orientation

# The paper's parameters.
ORDER_EVAPORATION, ORDER_DEPOSIT = 0.15, 0.30
TURN_EVAPORATION, TURN_DEPOSIT = 0.10, 0.16

_FLOOR = 1e-12  # where evaporation stops


class Pheromones:
    def __init__(self, kinds: NDArray[np.int_], allowed: NDArray[np.bool_]) -> None:
        """`kinds` has each box's kind, and `allowed` a row of six orientations for each kind."""
        self._kinds, self._allowed = kinds, allowed
        self._start = len(allowed)  # the row of `follows` that says which kind goes first
        self.follows = np.ones((len(allowed) + 1, len(allowed)))
        self.turns = allowed.astype(float)

    def walk(self, random: np.random.Generator) -> list[Route]:
        """As many ants as boxes each choose every box once, and an orientation for each kind."""
        count = len(self._kinds)
        ants = np.arange(count)
        boxes = np.empty((count, count), int)
        unvisited = np.ones((count, count))
        towards_boxes = self.follows[:, self._kinds]
        last = np.full(count, self._start)
        for step in range(count):
            chosen = boxes[:, step] = roulette(towards_boxes[last] * unvisited, random)
            unvisited[ants, chosen] = 0
            last = self._kinds[chosen]
        turns = roulette(np.tile(self.turns, (count, 1, 1)), random)
        return list(np.stack([boxes, turns[ants[:, None], self._kinds[boxes]]], axis=-1))

    def reinforce(self, route: Route, quality: float, previous: Route | None = None) -> None:
        """Evaporate everywhere, and deposit along the route.

        An orientation that repeats the `previous` round's evaporates at half the rate and gets
        a double deposit.
        """
        chosen = self._shares(route)
        repeated = np.zeros_like(self._allowed)
        if previous is not None:
            repeated = (chosen > 0) & (self._shares(previous) > 0)
        self.follows *= 1 - ORDER_EVAPORATION
        np.add.at(self.follows, self._steps(route), ORDER_DEPOSIT * quality)
        self.turns *= 1 - TURN_EVAPORATION / (1 + repeated)
        self.turns += TURN_DEPOSIT * quality * chosen * (1 + repeated)
        self.follows = np.maximum(self.follows, _FLOOR)
        self.turns = np.maximum(self.turns, _FLOOR) * self._allowed

    def discourage(self, routes: Sequence[Route], ants: int) -> None:
        """Negative feedback; a step that all the ants failed on evaporates once more."""
        for route in routes:
            self.follows[self._steps(route)] *= 1 - ORDER_EVAPORATION / ants
            self.turns[self._kinds[route[:, 0]], route[:, 1]] *= 1 - TURN_EVAPORATION / ants

    def _steps(self, route: Route) -> tuple[NDArray[np.int_], NDArray[np.int_]]:
        """The route's rows and columns in `follows`."""
        kinds = self._kinds[route[:, 0]]
        return np.concatenate([[self._start], kinds[:-1]]), kinds

    def _shares(self, route: Route) -> NDArray[np.float64]:
        """Of each kind's boxes, the share that the route has in each orientation."""
        counts = np.zeros_like(self.turns)
        np.add.at(counts, (self._kinds[route[:, 0]], route[:, 1]), 1)
        return counts / counts.sum(axis=1, keepdims=True)


def roulette(shares: NDArray[np.float64], random: np.random.Generator) -> NDArray[np.int_]:
    """An index along the last axis, in proportion to its share."""
    wheel = shares.cumsum(axis=-1)
    ball = random.random(wheel.shape[:-1]) * wheel[..., -1]
    return np.argmax(wheel > ball[..., None], axis=-1)
