"""An order's manifest and plan, made ready for the journal."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..files.plans.plan_json import from_document, to_json
from ..model import Box, InputError, Order, Pallet, Plan
from .encoding import encode


@dataclass(frozen=True, kw_only=True)
class Listing:
    """Making one takes a while for a large order, and may be done on any thread."""

    order: Order
    record: str = ""  # as the journal keeps it; empty for an order with no list
    digest: str = ""  # equal for equal lists

    @classmethod
    def of(cls, order: Order, pallet: Pallet) -> Listing:
        """Each box gets the order's id. Refuses a list of several orders, or another pallet's."""
        if not order.manifest:
            return cls(order=Order(id=order.id))
        if len(names := _order_ids(order.manifest, order.follow)) > 1:
            raise InputError(f"order_id: the list has boxes of {names[0]!r} and of {names[1]!r}")
        manifest = tuple(_claimed(box, order.id) for box in order.manifest)
        follow = order.follow and _claimed_plan(order.follow, order.id, pallet)
        record = encode([manifest, to_json(follow) if follow else ""])
        return cls(
            order=Order(id=order.id, manifest=manifest, follow=follow),
            record=record,
            digest=hashlib.sha256(record.encode()).hexdigest(),
        )


def stored_order(order_id: str, manifest: Sequence[Box], plan_json: str) -> Order:
    follow = from_document(json.loads(plan_json)) if plan_json else None
    return Order(id=order_id, manifest=tuple(manifest), follow=follow)


def standing_orders(manifest: Sequence[Box], follow: Plan | None) -> list[Order]:
    """One for each `order_id` that a list and a plan name. A sole one is the anonymous one too."""
    names = _order_ids(manifest, follow)
    if len(names) <= 1:
        whole = Order(manifest=tuple(manifest), follow=follow)
        return [whole, *(replace(whole, id=name) for name in names)]
    stacks, unplaced = (follow.stacks, follow.unplaced) if follow else ((), ())
    orders = []
    for name in ("", *names):
        own = tuple(stack for stack in stacks if stack.order_id == name)
        left = tuple(each for each in unplaced if each.box.order_id == name)
        orders.append(
            Order(
                id=name,
                manifest=tuple(box for box in manifest if box.order_id == name),
                follow=replace(follow, stacks=own, unplaced=left) if follow and own else None,
            )
        )
    return orders


def _order_ids(manifest: Sequence[Box], follow: Plan | None) -> list[str]:
    planned = [placement.box for _, placement in follow.sequence] if follow else []
    return sorted({box.order_id for box in (*manifest, *planned)} - {""})


def _claimed(box: Box, order_id: str) -> Box:
    return box if box.order_id == order_id else replace(box, order_id=order_id)


def _claimed_plan(plan: Plan, order_id: str, pallet: Pallet) -> Plan:
    stacks = []
    for stack in plan.stacks:
        if stack.pallet.size != pallet.size:
            theirs, ours = ("x".join(map(str, each.size)) for each in (stack.pallet, pallet))
            raise InputError(f"the plan is for a pallet of {theirs} mm; the cell's is {ours} mm")
        placements = (replace(each, box=_claimed(each.box, order_id)) for each in stack.placements)
        stacks.append(replace(stack, placements=tuple(placements)))
    unplaced = (replace(each, box=_claimed(each.box, order_id)) for each in plan.unplaced)
    return replace(plan, stacks=tuple(stacks), unplaced=tuple(unplaced))
