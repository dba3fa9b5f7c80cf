"""The services by which a host sends boxes and orders."""

from __future__ import annotations

import json
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from ... import msg
from ...cell.answers import summary
from ...cell.cell import Cell
from ...cell.listings import Listing
from ...cell.records import Arrival, made_up_ids
from ...cell.relief import Relief
from ...files.plans.plan_json import from_document
from ...model import MAX_ID_LENGTH, InputError, Order, Pallet, Placement, Plan, Rules, Stack
from ...srv import AddBoxes, CloseOrder, OpenOrder
from ..conversions import exact_box_message, placement_from
from .desk import Desk
from .messages import (
    arrival_from,
    arrival_message,
    arrivals_from,
    blamed_on,
    give_ids,
    order_message,
    rejection_message,
)
from .settings import MAX_GOAL_SIZE

_MAX_PLAN_TEXT = 10_000_000  # characters


class HostServices:
    """Long lists are converted on another thread."""

    def __init__(self, desk: Desk, cell: Cell) -> None:
        self._background, self._cell = desk.background, cell
        desk.offer(AddBoxes, "add_boxes", self._add_boxes)
        desk.offer(OpenOrder, "open_order", self._open_order)
        desk.offer(CloseOrder, "close_order", self._close_order)

    async def _add_boxes(self, request: AddBoxes.Request, response: AddBoxes.Response) -> None:
        _check_count(len(request.boxes))
        arrivals, refused = await self._background.result(partial(_sorted_out, request.boxes))
        if not (refused and request.all_or_none):
            receipt = self._cell.add(arrivals, all_or_none=request.all_or_none)
            response.added, response.known = len(receipt.added), len(receipt.known)
            for arrival, error in receipt.refused:
                refused.append(rejection_message(arrival_message(arrival), error))
        response.refused = refused
        if refused:
            reasons = [f"box {each.box.id[:MAX_ID_LENGTH]!r}: {each.reason}" for each in refused]
            raise InputError(summary(reasons))

    async def _open_order(self, request: OpenOrder.Request, response: OpenOrder.Response) -> None:
        ledger = self._cell.ledger
        read = partial(_listing, request, ledger.pallet, ledger.rules)
        self._cell.open_order(await self._background.result(read))
        response.order = self._state_of(request.order_id)

    def _close_order(self, request: CloseOrder.Request, response: CloseOrder.Response) -> None:
        tally = self._cell.close_order(request.order_id)
        response.order = self._state_of(request.order_id)
        response.missing = list(map(exact_box_message, tally.missing))
        response.extra = list(map(exact_box_message, tally.extra))

    def _state_of(self, order_id: str) -> msg.OrderState:
        return order_message(self._cell.ledger.orders.progress()[order_id])


def _sorted_out(messages: Sequence[msg.Box]) -> tuple[list[Arrival], list[msg.Rejection]]:
    arrivals, refused = [], []
    for message in messages:
        try:
            arrivals.append(arrival_from(message))
        except InputError as error:
            refused.append(rejection_message(message, error))
    return arrivals, refused


def _listing(request: OpenOrder.Request, pallet: Pallet, rules: Rules) -> Listing:
    _check_count(max(len(request.boxes), len(request.placements)))
    if request.placements and request.plan_json:
        raise InputError("give the plan as placements or as plan_json, not as both")
    follow = _read_plan(request.plan_json) if request.plan_json else None
    if request.placements:
        follow = _plan_from(request.placements, pallet, rules)
    # Not the names that boxes with no id get in the cell, which would then pass for these.
    give_ids(request.boxes, (f"listed-{name}" for name in made_up_ids()))
    manifest = tuple(arrival.box for arrival in arrivals_from(request.boxes))
    order = Order(id=request.order_id, manifest=manifest, follow=follow)
    _check_count(len(order.manifest))
    return Listing.of(order, pallet)


def _read_plan(text: str) -> Plan:
    if len(text) > _MAX_PLAN_TEXT:
        raise InputError(f"plan_json is over the limit of {_MAX_PLAN_TEXT} characters")
    try:
        return from_document(json.loads(text))
    except (ValueError, RecursionError) as error:
        raise InputError(f"plan_json: {error}") from None


def _plan_from(messages: Sequence[msg.Placement], pallet: Pallet, rules: Rules) -> Plan:
    """Messages have real heights, so each box is lowered onto the planned tops of those before."""
    indices = {name: n for n, name in enumerate(dict.fromkeys(m.pallet_id for m in messages))}
    loads: list[list[Placement]] = [[] for _ in indices]
    reliefs = [Relief(pallet) for _ in indices]
    steps = tuple(indices[message.pallet_id] for message in messages)
    for index, message in zip(steps, messages, strict=True):
        with blamed_on(message.box.id):
            seen = placement_from(message, rules.size_tolerance)
            (x, y, _), (length, width, _) = seen.position, seen.size
            placed = replace(
                seen, position=(x, y, reliefs[index].resting_height(x, y, length, width))
            )
        loads[index].append(placed)
        reliefs[index].add(placed)
    stacks = tuple(Stack(pallet=pallet, placements=tuple(load)) for load in loads)
    return Plan(pallet=pallet, rules=rules, stacks=stacks, steps=steps)


def _check_count(boxes: int) -> None:
    if boxes > MAX_GOAL_SIZE:
        raise InputError(f"{boxes} boxes are over the limit of {MAX_GOAL_SIZE}")
