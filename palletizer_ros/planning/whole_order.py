"""`plan`: where every box of an order goes."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace

from ..model import (
    MAX_ORDER_SIZE,
    Arm,
    Box,
    InputError,
    Options,
    Order,
    Pallet,
    Plan,
    Rules,
    Stack,
    Unplaced,
)
from ..model.plan import check_unique_ids
from .kinds import Kinds
from .palletizer import Palletizer
from .pallets import Line, Watch, stack_in_any_order


def plan(
    boxes: Iterable[Box],
    pallet: Pallet = Pallet(),
    *,
    rules: Rules = Rules(),
    options: Options = Options(),
    arm: Arm = Arm(),
    manifest: Iterable[Box] = (),
    follow: Plan | None = None,
    progress: Callable[[float], None] | None = None,
    stop: Callable[[], bool] | None = None,
) -> Plan:
    """Put the boxes on as few pallets as can be found.

    Online, `manifest` lists the boxes that will come, and `follow` is a plan to build: see `Order`.
    `progress` is told the share done. Once `stop` returns true the search ends, and the boxes
    that are left go where they score best.
    """
    order = list(boxes)
    if len(order) > MAX_ORDER_SIZE:
        raise InputError(f"the order has {len(order)} boxes; the limit is {MAX_ORDER_SIZE}")
    check_unique_ids(order)
    palletizer = Palletizer(pallet, rules=rules, options=options, arm=arm)
    watch = Watch(boxes=len(order), progress=progress, stop=stop)
    orders = _orders(order, tuple(manifest), follow, options)
    if options.mode == "online":
        line = Line(palletizer, orders, watch)
        line.run(order)
        results, steps = [*line.stacks, *line.unplaced], line.steps
    else:
        results, steps = list(stack_in_any_order(order, palletizer, watch)), []
    watch.finish()
    tolerance = rules.size_tolerance
    return Plan(
        pallet=pallet,
        rules=rules,
        arm=arm,
        stacks=tuple(result for result in results if isinstance(result, Stack)),
        unplaced=tuple(result for result in results if isinstance(result, Unplaced)),
        steps=tuple(steps),
        warnings=tuple(Kinds(order, tolerance).warnings.values()) if tolerance else (),
    )


def _orders(
    boxes: list[Box], manifest: tuple[Box, ...], follow: Plan | None, options: Options
) -> list[Order]:
    """Among several orders, each takes the listed boxes and planned stacks with its `order_id`."""
    if not (manifest or follow):
        return []
    if options.mode != "online":
        raise InputError("a manifest, or a plan to follow, needs the mode to be online")
    names = dict.fromkeys(box.order_id for box in boxes)
    if len(names) == 1:
        return [Order(id=name, manifest=manifest, follow=follow) for name in names]
    orders = []
    for name in names:
        own = tuple(box for box in manifest if box.order_id == name)
        stacks = tuple(stack for stack in follow.stacks if stack.order_id == name) if follow else ()
        part = replace(follow, stacks=stacks, unplaced=()) if follow and stacks else None
        orders += [Order(id=name, manifest=own, follow=part)] if own or part else []
    return orders
