"""The offline door: a plan for a whole order."""

from __future__ import annotations

import math
import time
from collections import defaultdict, deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from operator import attrgetter

import numpy as np

from ..model import (
    MAX_ORDER_SIZE,
    Arm,
    Box,
    InputError,
    Options,
    Pallet,
    Placement,
    Plan,
    Rules,
    Stack,
    Unplaced,
)
from ..model.fitting import rounded_for
from ..model.plan import check_unique_ids
from . import offline, paper
from ._kernel import Item, Layout, PaperPoints
from .budget import Budget
from .palletizer import Palletizer, rush
from .site import Site
from .weights import load_weights, regime_of

_POOL = 2.0  # pallets' worth of boxes that one pallet is chosen from, so that time grows linearly
_LAST_POOL = 8.0
_LIKELY_FILL = 0.75
_RUSH = 40  # boxes handed over at once; a decision still sees only its window of them


def plan(
    boxes: Iterable[Box],
    pallet: Pallet = Pallet(),
    *,
    rules: Rules = Rules(),
    options: Options = Options(),
    arm: Arm = Arm(),
    progress: Callable[[float], None] | None = None,
    stop: Callable[[], bool] | None = None,
) -> Plan:
    """Put the boxes on as few pallets as can be found.

    `progress` is told the share done. Once `stop` returns true the search ends, and the boxes
    that are left go where they score best.
    """
    order = [rounded_for(box, pallet, rules) for box in boxes]
    if len(order) > MAX_ORDER_SIZE:
        raise InputError(f"the order has {len(order)} boxes; the limit is {MAX_ORDER_SIZE}")
    check_unique_ids(order)
    palletizer = Palletizer(pallet, rules=rules, options=options, arm=arm)
    watch = _Watch(progress or (lambda share: None), stop or (lambda: False), len(order))
    results = list((_online if options.mode == "online" else _offline)(order, palletizer, watch))
    watch.progress(1.0)
    return Plan(
        pallet=pallet,
        rules=rules,
        arm=arm,
        stacks=tuple(result for result in results if isinstance(result, Stack)),
        unplaced=tuple(result for result in results if isinstance(result, Unplaced)),
    )


@dataclass
class _Watch:
    """The caller's hooks."""

    progress: Callable[[float], None]
    stop: Callable[[], bool]
    total: int  # boxes
    shown: float = 0

    def left(self, boxes: float) -> None:
        self.shown = max(self.shown, 1 - boxes / self.total)
        self.progress(self.shown)


def _online(order: list[Box], palletizer: Palletizer, watch: _Watch) -> Iterator[Stack | Unplaced]:
    options = palletizer.options
    pallets_left = options.max_pallets or math.inf
    coming = deque(order)
    waiting: list[Box] = []
    while True:
        while coming and len(waiting) < options.window + _RUSH:
            waiting.append(coming.popleft())
        if not waiting:
            break
        if palletizer.options.effort and watch.stop():
            palletizer = _hurried(palletizer)
        rush(palletizer, waiting)
        answer = palletizer.propose(waiting)
        if isinstance(answer, Placement):
            palletizer.commit(answer)
            waiting.remove(answer.box)
        elif pallets_left == 1:
            break
        elif hopeless := _never_fit(waiting[: options.buffer], palletizer):
            yield from hopeless
            waiting = [box for box in waiting if all(box is not left.box for left in hopeless)]
        else:
            yield palletizer.stack
            palletizer.change_pallet()
            pallets_left -= 1
        watch.left(len(waiting) + len(coming))
    if palletizer.placements:
        yield palletizer.stack
    if waiting:
        assert isinstance(answer, Unplaced)
        yield answer
        reason = f"max_pallets: it comes after box {answer.box.id!r}, which ended the last pallet"
        for box in (*waiting[1:], *coming):
            yield Unplaced(box=box, reason=reason)


def _offline(order: list[Box], palletizer: Palletizer, watch: _Watch) -> Iterator[Stack | Unplaced]:
    pallet, options = palletizer.pallet, palletizer.options
    site = Site(pallet=pallet, rules=palletizer.rules, arm=palletizer.arm)
    deadline = options.time_limit and time.monotonic() + options.time_limit
    hopeless = _never_fit(order, palletizer)
    yield from hopeless
    refused = {left.box.id for left in hopeless}
    coming = deque(box for box in order if box.id not in refused)
    pool: list[Box] = []
    pallets_left = options.max_pallets or math.inf
    while (pool or coming) and pallets_left:
        # Later pallets take what this one leaves, so only the last needs a wide choice.
        room = (_LAST_POOL if pallets_left == 1 else _POOL) * pallet.volume - _volume(pool)
        while coming and room > 0:
            pool.append(coming.popleft())
            room -= pool[-1].volume
        count, expected = len(pool) + len(coming), _expected(pool, pallet)
        share = max(expected / count, 1 / pallets_left)
        stack = _fill(
            site,
            pool,
            options,
            expected,
            seconds=deadline and max(0, deadline - time.monotonic()) * share,
            stop=watch.stop,
            progress=lambda done, count=count, boxes=expected: watch.left(count - done * boxes),
        )
        if not stack.placements:  # only the online strategy's last-resort points suit these boxes
            single = _hurried(palletizer)
            for box in pool:
                single.place(box)
            stack = single.stack
        yield stack
        placed = {placement.box.id for placement in stack.placements}
        pool = [box for box in pool if box.id not in placed]
        pallets_left -= 1
        watch.left(len(pool) + len(coming))
    for box in (*pool, *coming):
        yield Unplaced(box=box, reason=f"max_pallets: no room on the {options.max_pallets} allowed")


def _fill(
    site: Site,
    boxes: list[Box],
    options: Options,
    expected: float,
    *,
    seconds: float | None,
    stop: Callable[[], bool],
    progress: Callable[..., None],
) -> Stack:
    """One pallet, from boxes that each fit an empty one; about `expected` of them will go on."""
    items = site.items(boxes)
    if options.algorithm == "tuned":
        networks = load_weights(options.weights)[regime_of(site.rules, "offline")].networks
        work = offline.WORK * options.effort * expected
        budget = Budget(work=work, seconds=seconds, stop=stop, progress=progress)
        moves = offline.fill_pallet(site, items, networks, options, budget)
    else:
        points, moves = PaperPoints(site.problem), []
        random = np.random.default_rng(options.seed)
        # With no rounds, the colony is the point strategy.
        rounds = paper.ROUNDS * options.effort if options.algorithm == "paper-aco" else 0
        parts = range(0, len(items), paper.COLONY_SIZE)
        for first in parts:
            budget = Budget(work=rounds, seconds=seconds and seconds / len(parts), stop=stop)
            moves += paper.paper_aco(
                points, items[first : first + paper.COLONY_SIZE], random, budget
            )
        moves = moves or paper.paper_point(points, items)
    alike: dict[int, deque[tuple[Box, Item]]] = defaultdict(deque)
    for box, item in zip(boxes, items, strict=True):
        alike[item.kind].append((box, item))
    layout, placements = Layout(site.problem), []
    for move in moves:
        box, item = alike[move.kind].popleft()
        placements.append(site.placement(move, layout.grip_offset(move), box))
        layout.add(move, item)
    return Stack(pallet=site.pallet, placements=tuple(placements))


def _expected(boxes: Sequence[Box], pallet: Pallet) -> float:
    """About how many of these boxes one pallet takes."""
    by_volume = _LIKELY_FILL * pallet.volume / _volume(boxes)
    by_weight = (pallet.max_weight + 1) / (sum(box.weight for box in boxes) + 1)
    return max(1, len(boxes) * min(1, by_volume, by_weight))


def _never_fit(boxes: Sequence[Box], palletizer: Palletizer) -> list[Unplaced]:
    traits = attrgetter("length", "width", "height", "weight", "upright")
    examples = {traits(box): box for box in boxes}
    reasons = {key: palletizer.never_fits(box) for key, box in examples.items()}
    return [Unplaced(box=box, reason=why) for box in boxes if (why := reasons[traits(box)])]


def _hurried(old: Palletizer) -> Palletizer:
    return Palletizer(
        old.pallet,
        rules=old.rules,
        options=replace(old.options, effort=0),
        arm=old.arm,
        placements=old.placements,
        history=old.history,
    )


def _volume(boxes: Iterable[Box]) -> int:
    return sum(box.volume for box in boxes)
