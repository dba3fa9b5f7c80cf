"""The sideways acceleration that a finished stack stands."""

from __future__ import annotations

from collections import deque

from ..model import Rules, Stack
from .layout import Layout
from .statics import DIRECTIONS

_STEPS = 100  # to one m/s²
HIGHEST = 10  # m/s²; cardboard slides long before


def acceleration_limit(stack: Stack, rules: Rules) -> float:
    """The most m/s², rounded down to 0.01, at which nothing topples in any of four directions.

    It is 0 for a stack that cannot stand still. Sliding is not considered.
    """
    layout = Layout(stack.placements, rules.contact_tolerance, stack.pallet)
    if not all(seats or layout.on_deck(index) for index, seats in enumerate(layout.seats)):
        return 0.0
    if not stack.placements:
        return float(HIGHEST)
    from .toppling import Toppling  # SciPy is slow to load

    toppling = Toppling(layout)
    stood = [step / _STEPS for step in range(1, HIGHEST * _STEPS + 1)]
    # Each direction takes its turn, so that none is refined far above the weakest one's limit.
    doubtful = deque(DIRECTIONS)
    while stood and doubtful:
        direction = doubtful.popleft()
        if (failing := toppling.lowest_failing(direction, stood)) is not None:
            del stood[failing:]
            doubtful.append(direction)
    return stood[-1] if stood else 0.0
