"""The sideways acceleration that a finished stack stands."""

from __future__ import annotations

from bisect import bisect_left
from functools import partial

from ..model import Rules, Stack
from .layout import Layout
from .statics import DIRECTIONS, Statics

_STEPS = 100  # to one m/s²
HIGHEST = 10  # m/s²; cardboard slides long before


def acceleration_limit(stack: Stack, rules: Rules) -> float:
    """The most m/s², rounded down to 0.01, at which nothing topples in any of four directions.

    It is 0 for a stack that cannot stand still. Sliding is not considered.
    """
    layout = Layout(stack.placements, rules.contact_tolerance)
    placed = zip(stack.placements, layout.seats, strict=True)
    if any(placement.position[2] > 0 and not seats for placement, seats in placed):
        return 0.0
    best = HIGHEST * _STEPS
    for direction in DIRECTIONS:
        topples = partial(_topples, layout, direction)
        if topples(1):  # a stack that leans one way may stand only when pushed the other
            return 0.0
        if topples(best):
            best = bisect_left(range(1, best), True, key=topples)
    return best / _STEPS


def _topples(layout: Layout, direction: str, steps: int) -> bool:
    statics = Statics(layout, steps / _STEPS, direction)
    for _ in layout.placements:
        statics.add_next()
    return statics.collapse() is not None
