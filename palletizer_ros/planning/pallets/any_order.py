"""Offline: each pallet is filled in turn, from the next few pallets' worth of the order."""

from __future__ import annotations

import math
from collections import defaultdict, deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from ...model import Box, Options, Pallet, Stack, Unplaced
from ...model.fitting import rounded_for
from .. import colony, paper
from .._kernel import Item, Layout, Move
from ..budget import Budget
from ..palletizer import Palletizer
from ..site import Site
from .deadline import Deadline
from .last_resort import hurried, never_fit
from .watch import Watch

_POOL = 2.0  # pallets' worth of boxes that one pallet is chosen from, so that time grows linearly
_LAST_POOL = 8.0  # later pallets take what an earlier one leaves, so only the last needs more
_LIKELY_FILL = 0.75
_LEAST_SEARCH = 0.002  # s a box; in less time, a search does not get past its first ant


def stack_in_any_order(
    order: Sequence[Box], palletizer: Palletizer, watch: Watch
) -> Iterator[Stack | Unplaced]:
    pallet, options = palletizer.pallet, palletizer.options
    site = Site(pallet=pallet, rules=palletizer.rules, arm=palletizer.arm)
    deadline = Deadline(options.time_limit, len(order))
    hopeless = never_fit(order, palletizer)
    yield from hopeless
    refused = {unplaced.box.id for unplaced in hopeless}
    coming = deque(rounded_for(box, pallet, site.rules) for box in order if box.id not in refused)
    pool: list[Box] = []
    pallets_left = options.max_pallets or math.inf
    while (pool or coming) and pallets_left and not deadline.has_passed:
        _top_up(pool, coming, (_LAST_POOL if pallets_left == 1 else _POOL) * pallet.volume)
        count, expected = len(pool) + len(coming), _expected(pool, pallet)
        budget = Budget(
            work=colony.WORK * options.effort * expected,
            seconds=deadline.seconds_for(max(expected / count, 1 / pallets_left)),
            cut_off=deadline.cut_off,
            stop=watch.stop,
            progress=lambda done, count=count, boxes=expected: watch.left(count - done * boxes),  # type: ignore[misc]
        )
        stack = _fill(site, pool, options, budget, expected) or _fill_box_by_box(palletizer, pool)
        yield stack
        placed = {placement.box.id for placement in stack.placements}
        pool = [box for box in pool if box.id not in placed]
        pallets_left -= 1
        watch.left(len(pool) + len(coming))
    no_pallet = f"max_pallets: no room on the {options.max_pallets} allowed"
    reason = deadline.reason if deadline.has_passed else no_pallet
    for box in (*pool, *coming):
        yield Unplaced(box=box, reason=reason)


def _top_up(pool: list[Box], coming: deque[Box], volume: float) -> None:
    room = volume - _volume(pool)
    while coming and room > 0:
        pool.append(coming.popleft())
        room -= pool[-1].volume


def _expected(boxes: Sequence[Box], pallet: Pallet) -> float:
    """About how many of these boxes one pallet takes."""
    by_volume = _LIKELY_FILL * pallet.volume / _volume(boxes)
    by_weight = (pallet.max_weight + 1) / (math.fsum(box.weight for box in boxes) + 1)
    return max(1, len(boxes) * min(1, by_volume, by_weight))


def _fill(
    site: Site, boxes: Sequence[Box], options: Options, budget: Budget, expected: float
) -> Stack | None:
    """One pallet, from boxes that each fit an empty one; about `expected` of them will go on."""
    if budget.seconds is not None and budget.seconds < _LEAST_SEARCH * expected:
        options, budget.work = replace(options, effort=0), 0
    items = site.items(boxes)
    fill_pallet = colony.fill_pallet if options.algorithm == "tuned" else paper.fill_pallet
    moves = fill_pallet(site, items, options, budget)
    return _stack_of(site, moves, boxes, items) if moves else None


def _fill_box_by_box(empty: Palletizer, boxes: Iterable[Box]) -> Stack:
    """For boxes that only the online strategy's last-resort points suit."""
    palletizer = hurried(empty)
    for box in boxes:
        palletizer.place(box)
    return palletizer.stack


def _stack_of(
    site: Site, moves: Iterable[Move], boxes: Sequence[Box], items: Sequence[Item]
) -> Stack:
    """A move names only a kind, and takes the first box of it that is left."""
    by_kind: dict[int, deque[tuple[Box, Item]]] = defaultdict(deque)
    for box, item in zip(boxes, items, strict=True):
        by_kind[item.kind].append((box, item))
    layout, placements = Layout(site.rulebook), []
    for move in moves:
        box, item = by_kind[move.kind].popleft()
        placements.append(site.placement(move, layout, box))
        layout.add(move, item)
    return Stack(pallet=site.pallet, placements=tuple(placements))


def _volume(boxes: Iterable[Box]) -> int:
    return sum(box.volume for box in boxes)
