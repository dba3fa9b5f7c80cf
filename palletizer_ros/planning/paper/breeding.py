"""How the paper's colony crosses and mutates its best routes. Each box stays in a route once."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from .pheromones import Route, roulette


def cross(one: Route, other: Route, random: np.random.Generator) -> Route:
    """A stretch of `one` stays where it is; the remaining boxes come in `other`'s order."""
    start, end = np.sort(random.integers(len(one) + 1, size=2))
    rest = other[~np.isin(other[:, 0], one[start:end, 0])]
    return np.concatenate([rest[:start], one[start:end], rest[start:]])


def mutate(
    route: Route, kinds: NDArray[np.int_], allowed: NDArray[np.bool_], random: np.random.Generator
) -> Route:
    """One change, to the order or to the orientations. `kinds` and `allowed` as in `Pheromones`."""
    route = route.copy()
    a, b = random.integers(len(route), size=2)
    stretch = route[min(a, b) : max(a, b) + 1]  # a view
    kind = kinds[route[a, 0]]
    turn = roulette(allowed[kind].astype(float), random)
    match random.choice(["swap", "shift", "turn kind", "turn stretch"]):
        case "swap":
            route[[a, b]] = route[[b, a]]
        case "shift":
            stretch[:] = np.roll(stretch, random.integers(len(stretch)), axis=0)
        case "turn kind":
            route[kinds[route[:, 0]] == kind, 1] = turn
        case "turn stretch":
            stretch[kinds[stretch[:, 0]] == kind, 1] = turn
    return route
