"""What the ants prefer before any has laid a trail."""

from __future__ import annotations

import math
from collections.abc import Sequence

from .._kernel import BANDS, Item
from ..site import NO_TIER
from .pheromones import Leanings, Worths

HEAVY_BELOW = 0.3  # fitness on the deck for a box that is e times as dense as the mean
TIER = 15.0  # fitness for each step up in stack class or stop
WORTH = 6.0  # fitness for being worth e times as much

_LOWNESS = [1 - 2 * band / BANDS for band in range(BANDS)]


def leanings_of(
    items: Sequence[Item], worths: Worths, heavy_below: float = HEAVY_BELOW
) -> Leanings:
    """Dense boxes belong low. High tiers, and boxes that other pallets shun, should come first."""
    kinds = {item.kind: item for item in items}
    mean = math.fsum(item.weight for item in items) / sum(item.volume for item in items)
    steps = [_steps({item.tiers[tier] for item in kinds.values()}) for tier in (0, 1)]
    found = {}
    for kind, item in kinds.items():
        dense = math.log(item.weight / item.volume / mean) if item.weight else 0
        dense = heavy_below * max(-2, min(2, dense))
        first = TIER * (steps[0][item.tiers[0]] + steps[1][item.tiers[1]])
        first += WORTH * math.log(worths.get(kind, 1))
        first, dense = round(first, 3), round(dense, 3)
        found[kind] = [first + dense * lowness for lowness in _LOWNESS]
    return found


def _steps(tiers: set[int]) -> dict[int, float]:
    """Each tier's place among them. A box with none can go anywhere, and takes the middle."""
    given = sorted(tiers - {NO_TIER})
    return {NO_TIER: max(0, len(given) - 1) / 2} | {tier: step for step, tier in enumerate(given)}
