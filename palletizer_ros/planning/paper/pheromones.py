"""The paper's colony's memory: which box follows which, and which way each box is turned."""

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
    def __init__(self, allowed: NDArray[np.bool_]) -> None:
        """`allowed` has a row of six for each box."""
        self._allowed = allowed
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
        self.follows = np.maximum(self.follows, _FLOOR)
        self.turns = np.maximum(self.turns, _FLOOR) * self._allowed

    def discourage(self, routes: Sequence[Route], ants: int) -> None:
        """Negative feedback; a step that all the ants failed on evaporates once more."""
        for route in routes:
            boxes, turns = route.T
            self.follows[self._before(boxes), boxes] *= 1 - ORDER_EVAPORATION / ants
            self.turns[boxes, turns] *= 1 - TURN_EVAPORATION / ants

    def _before(self, boxes: NDArray[np.int_]) -> NDArray[np.int_]:
        return np.concatenate([[len(self.turns)], boxes[:-1]])
