"""Offline: the boxes of each order go on as few pallets as can be found."""

from __future__ import annotations

import math
from collections import Counter, defaultdict, deque
from collections.abc import Iterable, Iterator, Sequence

from ...model import Box, Stack, Unplaced
from ...model.fitting import rounded_for
from .._kernel import Item, Layout
from ..colony import Filled
from ..palletizer import Palletizer
from ..site import Site
from .deadline import Deadline
from .fewest import fewest_pallets
from .filler import Filler
from .last_resort import hurried, never_fit
from .splits import split_by_sku, split_evenly
from .watch import Watch

_ByKind = dict[int, deque[tuple[Box, Item]]]


def stack_in_any_order(
    boxes: Sequence[Box], palletizer: Palletizer, watch: Watch
) -> Iterator[Stack | Unplaced]:
    options = palletizer.options
    deadline = Deadline(options.time_limit, len(boxes))
    hopeless = never_fit(boxes, palletizer)
    yield from hopeless
    refused = {unplaced.box.id for unplaced in hopeless}
    orders: dict[str, list[Box]] = defaultdict(list)
    for box in boxes:
        if box.id not in refused:
            orders[box.order_id].append(rounded_for(box, palletizer.pallet, palletizer.rules))
    pallets_left, boxes_left = options.max_pallets or math.inf, len(boxes) - len(refused)
    for order in orders.values():
        own_time = deadline.part(len(order) / boxes_left)
        stacks = _stacks(order, palletizer, pallets_left, own_time, watch) if pallets_left else []
        yield from stacks
        pallets_left, boxes_left = pallets_left - len(stacks), boxes_left - len(order)
        no_pallet = f"max_pallets: no room on the {options.max_pallets} allowed"
        reason = deadline.reason if deadline.has_passed else no_pallet
        yield from (Unplaced(box=box, reason=reason) for box in _left_over(order, stacks))


def _stacks(
    order: list[Box], palletizer: Palletizer, pallets: float, deadline: Deadline, watch: Watch
) -> list[Stack]:
    site = Site(pallet=palletizer.pallet, rules=palletizer.rules, arm=palletizer.arm)
    options = palletizer.options
    items = site.items(order, by_sku=options.split == "by-sku")
    filler = Filler(site, items, options, deadline, watch)
    stock = Counter(item.kind for item in items)
    loads = fewest_pallets(filler, stock, filler.work_for(stock, pallets), pallets)
    if options.split == "even":
        loads = split_evenly(filler, loads)
    elif options.split == "by-sku":
        skus = {item.kind: box.sku for box, item in zip(order, items, strict=True)}
        loads = split_by_sku(filler, loads, skus)

    by_kind: _ByKind = defaultdict(deque)
    for box, item in zip(order, items, strict=True):
        by_kind[item.kind].append((box, item))
    stacks = [_stack_of(site, load, by_kind) for load in loads]
    while len(stacks) < pallets and not deadline.has_passed and (left := _left_over(order, stacks)):
        stacks.append(_fill_box_by_box(palletizer, left))
    return stacks


def _stack_of(site: Site, load: Filled, by_kind: _ByKind) -> Stack:
    """A move names only a kind, and takes the first box of it that is left."""
    layout, placements = Layout(site.rulebook), []
    for move in load.moves:
        box, item = by_kind[move.kind].popleft()
        placements.append(site.placement(move, layout, box))
        layout.add(move, item)
    return Stack(pallet=site.pallet, placements=tuple(placements), rounds=load.rounds)


def _fill_box_by_box(empty: Palletizer, boxes: Iterable[Box]) -> Stack:
    """For boxes that only the online strategy's last-resort points suit."""
    palletizer = hurried(empty)
    for box in boxes:
        palletizer.place(box)
    return palletizer.stack


def _left_over(order: Iterable[Box], stacks: Iterable[Stack]) -> list[Box]:
    placed = {placement.box.id for stack in stacks for placement in stack.placements}
    return [box for box in order if box.id not in placed]
