"""The colony's memory: which box follows which, and which way each box is turned."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ._kernel import Trail

Route = NDArray[np.int_]  # a row for each step: the box, and its orientation

# The paper's parameters.
ORDER_EVAPORATION, ORDER_DEPOSIT = 0.15, 0.30
TURN_EVAPORATION, TURN_DEPOSIT = 0.10, 0.16


class Pheromones:
    def __init__(self, allowed: NDArray[np.bool_], floor: float = 1e-12) -> None:
        """`allowed` has a row of six for each box. Evaporation stops at `floor`."""
        self._floor, self._allowed = floor, allowed
        self.follows = np.ones((len(allowed) + 1, len(allowed)))  # the last row: which goes first
        self.turns = allowed.astype(float)

    def reinforce(self, route: Route, quality: float, previous: Route | None = None) -> None:
        """Evaporate everywhere, and deposit along the route.

        An orientation that repeats the `previous` round's evaporates at half the rate and gets
        a double deposit.
        """
        boxes, turns = route.T
        repeated = np.zeros_like(self._allowed)
        if previous is not None:
            repeated[previous[:, 0], previous[:, 1]] = True
        chosen = np.zeros_like(self._allowed)
        chosen[boxes, turns] = True
        repeated &= chosen
        self.follows *= 1 - ORDER_EVAPORATION
        self.follows[self._before(boxes), boxes] += ORDER_DEPOSIT * quality
        self.turns *= 1 - TURN_EVAPORATION / (1 + repeated)
        self.turns += TURN_DEPOSIT * quality * chosen * (1 + repeated)
        self.follows = np.maximum(self.follows, self._floor)
        self.turns = np.maximum(self.turns, self._floor) * self._allowed

    def discourage(self, routes: Sequence[Route], ants: int) -> None:
        """Negative feedback; a step that all the ants failed on evaporates once more."""
        for route in routes:
            boxes, turns = route.T
            self.follows[self._before(boxes), boxes] *= 1 - ORDER_EVAPORATION / ants
            self.turns[boxes, turns] *= 1 - TURN_EVAPORATION / ants

    def trail(self, strength: float) -> Trail:
        """For the kernel's roulette, where a move's share is fitness x pheromone ** strength."""
        follows, turns = (
            (strength * np.log(np.maximum(table, self._floor))).ravel().tolist()
            for table in (self.follows, self.turns)
        )
        return Trail(len(self.turns), follows, turns)

    def _before(self, boxes: NDArray[np.int_]) -> NDArray[np.int_]:
        return np.concatenate([[len(self.turns)], boxes[:-1]])
