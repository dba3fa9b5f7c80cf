"""Offline: other ways to share an order among the same number of pallets."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import replace

from ..colony import Filled
from .fewest import fewest_pallets, least_pallets
from .filler import Filler, Stock, stock_of

_TRIES = 3  # for each pallet, to move boxes from the heaviest to the lightest
_LEAST_PURE = 0.05  # of a pallet, that a SKU must fill to be tried on one of its own


def split_evenly(filler: Filler, loads: list[Filled]) -> list[Filled]:
    """By weight, or by volume where no box has one. The heaviest pallet comes first."""
    if len(loads) < 2:
        return loads
    stock = stock_of(*loads)
    by_weight = any(filler.kinds[kind].weight for kind in stock)
    masses = {
        kind: filler.kinds[kind].weight if by_weight else filler.kinds[kind].volume
        for kind in stock
    }

    def mass(load: Filled) -> float:
        return math.fsum(masses[move.kind] for move in load.moves)

    def spread(loads: list[Filled]) -> float:
        return max(map(mass, loads)) - min(map(mass, loads))

    work = filler.work_for(stock) / len(loads)
    dealt = _fill_each(filler, _dealt(filler, stock, masses, len(loads)), work)
    loads = min(loads, dealt or loads, key=spread)
    boldness = 1.0  # the share that is tried of the move that would even two pallets out
    for _ in range(_TRIES * len(loads)):
        heaviest, *others, lightest = loads = sorted(loads, key=mass, reverse=True)
        kept = _kept(heaviest, masses, boldness * spread(loads) / 2)
        if kept == len(heaviest.moves) or filler.is_interrupted:
            break
        moved = Filled(moves=heaviest.moves[kept:])
        if fuller := _fill_each(filler, [stock_of(lightest, moved)], work / _TRIES):
            loads = [replace(heaviest, moves=heaviest.moves[:kept], rounds=()), *others, *fuller]
        else:
            boldness /= 2
    return sorted(loads, key=mass, reverse=True)


def split_by_sku(filler: Filler, loads: list[Filled], skus: Mapping[int, str]) -> list[Filled]:
    """The fullest pallets of one SKU are set aside, as many as leave room for the other boxes."""
    if len(loads) < 2:
        return loads
    stock = stock_of(*loads)

    def mixed(loads: list[Filled]) -> int:
        return sum(len({skus[move.kind] for move in load.moves}) > 1 for load in loads)

    pure = _pure_loads(filler, stock, skus)
    fewest, most = len(loads) - mixed(loads) + 1, min(len(pure), len(loads))
    count = most  # the most is tried first, and then the range is halved
    while fewest <= most and not filler.is_interrupted:
        rest, pallets = stock - stock_of(*pure[:count]), len(loads) - count
        others = []
        if rest and least_pallets(filler, rest) <= pallets:
            others = fewest_pallets(filler, rest, filler.work_for(rest) / 2, pallets)
        if stock_of(*others) == rest:
            loads, fewest = min(loads, [*pure[:count], *others], key=mixed), count + 1
        else:
            most = count - 1
        count = (fewest + most + 1) // 2
    return loads


def _pure_loads(filler: Filler, stock: Stock, skus: Mapping[int, str]) -> list[Filled]:
    """Each SKU on pallets of its own, the fullest first."""
    by_sku: dict[str, Stock] = defaultdict(Counter)
    for kind, count in stock.items():
        by_sku[skus[kind]][kind] = count
    pure = [
        load
        for own in by_sku.values()
        if max(filler.shares(own)) >= _LEAST_PURE
        for load in filler.in_turn(own, filler.work_for(own) / 2, time_share=0.5 / len(by_sku))
    ]
    return sorted(pure, key=lambda load: -max(filler.shares(stock_of(load))))


def _dealt(filler: Filler, stock: Stock, masses: Mapping[int, float], hands: int) -> list[Stock]:
    """The largest boxes first, in rounds; in each, the heaviest goes to the lightest hand."""
    kinds = sorted(stock.elements(), key=lambda kind: (-filler.kinds[kind].volume, -masses[kind]))
    rounds = [kinds[first : first + hands] for first in range(0, len(kinds), hands)]
    for boxes in rounds:
        boxes.sort(key=masses.__getitem__, reverse=True)
    # The most uneven rounds come first, so that the later ones can make up for them.
    rounds.sort(key=lambda boxes: masses[boxes[-1]] * (len(boxes) == hands) - masses[boxes[0]])
    dealt: list[Stock] = [Counter() for _ in range(hands)]
    totals = [0.0] * hands
    for boxes in rounds:
        for kind, hand in zip(boxes, sorted(range(hands), key=totals.__getitem__), strict=False):
            dealt[hand][kind] += 1
            totals[hand] += masses[kind]
    return dealt


def _fill_each(filler: Filler, hands: list[Stock], work: float) -> list[Filled] | None:
    """A pallet for each hand, and what one leaves goes to the next. None if the last leaves any."""
    loads: list[Filled] = []
    left: Stock = Counter()
    for index, hand in enumerate(hands):
        left += hand
        if not (loads and stock_of(loads[-1]) == left):
            share = 0.5 / (len(hands) - index)
            if not (found := filler.in_turn(left, work, pallets=1, time_share=share)):
                return None
        loads += found
        left -= stock_of(*found)
    return None if left else loads


def _kept(load: Filled, masses: Mapping[int, float], to_lose: float) -> int:
    """How many boxes stay when the last are taken off, up to about this mass.

    The stack that stays kept every rule when it was that far built.
    """
    kept = len(load.moves)
    while kept > 1 and (mass := masses[load.moves[kept - 1].kind]) < 2 * to_lose - 1e-9:
        kept, to_lose = kept - 1, to_lose - mass
    return kept
