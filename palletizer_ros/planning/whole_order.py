"""`plan`: where every box of an order goes."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from ..model import (
    MAX_ORDER_SIZE,
    Arm,
    Box,
    InputError,
    Options,
    Pallet,
    Plan,
    Rules,
    Stack,
    Unplaced,
)
from ..model.plan import check_unique_ids
from .kinds import Kinds
from .palletizer import Palletizer
from .pallets import Watch, stack_as_they_come, stack_in_any_order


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

    `progress` is told the share done. Once `stop` returns true the search ends, and the boxes
    that are left go where they score best.
    """
    order = list(boxes)
    if len(order) > MAX_ORDER_SIZE:
        raise InputError(f"the order has {len(order)} boxes; the limit is {MAX_ORDER_SIZE}")
    check_unique_ids(order)
    palletizer = Palletizer(pallet, rules=rules, options=options, arm=arm)
    watch = Watch(boxes=len(order), progress=progress, stop=stop)
    stack_them = stack_as_they_come if options.mode == "online" else stack_in_any_order
    results = list(stack_them(order, palletizer, watch))
    watch.finish()
    tolerance = rules.size_tolerance
    return Plan(
        pallet=pallet,
        rules=rules,
        arm=arm,
        stacks=tuple(result for result in results if isinstance(result, Stack)),
        unplaced=tuple(result for result in results if isinstance(result, Unplaced)),
        warnings=tuple(Kinds(order, tolerance).warnings.values()) if tolerance else (),
    )
