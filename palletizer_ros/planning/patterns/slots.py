"""The places that the best layers have for one size of box, whatever it weighs."""

from __future__ import annotations

import math
from functools import lru_cache

from .._kernel import Item, Move
from ..site import AS_GIVEN, NO_TIERS, Site, item_of
from .layers import layers_of, stack_run

_MAX_RUN = 2_500  # boxes on one pallet that a pattern is laid out for

Shape = tuple[int, int, int, int]  # as `Item.shape`


def _weightless(shape: Shape) -> Item:
    return item_of((*shape, 0.0, math.inf, AS_GIVEN, NO_TIERS))


def in_layer(site: Site, shape: Shape) -> int:
    layers = layers_of(site, _weightless(shape), site.size)
    return max((layer.count for layer in layers), default=0)


@lru_cache(maxsize=16)
def slots_for(site: Site, shape: Shape) -> list[Move]:
    item = _weightless(shape)
    count = min(_MAX_RUN, int(math.prod(site.size) / item.volume))
    moves = stack_run(site, [item] * count, site.size) if count else []
    return [Move(move.position, move.size) for move in moves]
