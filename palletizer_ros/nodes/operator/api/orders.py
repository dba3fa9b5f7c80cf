"""Orders: read from a file, planned, opened and closed."""

from __future__ import annotations

import asyncio
import json
from dataclasses import replace
from typing import Annotated

from fastapi import APIRouter, Query, Request
from fastapi.concurrency import run_in_threadpool

from ....action import PlanOrder
from ....files import Dialect
from ....files.plans.plan_json import from_document, to_json
from ....model import Box, InputError, Plan
from .. import translation
from ..refusal import RefusalError
from ..uploads import read_upload
from .answers import Added, Closed, FileOrder, Opened, Planned, RefusedBox
from .boxes import enqueue
from .context import Cell
from .requests import Boxes, NewOrder, OrderName

_FILE_BODY = {
    "requestBody": {
        "required": True,
        "content": {"application/octet-stream": {"schema": {"type": "string", "format": "binary"}}},
    }
}
_POLL = 0.5  # s

router = APIRouter(tags=["orders"])


@router.post("/order-files", openapi_extra=_FILE_BODY)
async def read_order_file(
    request: Request,
    name: Annotated[str, Query(description="the file's name")] = "order",
    length_unit: str | None = None,
    weight_unit: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    column: Annotated[list[str] | None, Query(description="NAME=HEADER")] = None,
) -> list[FileOrder]:
    """The orders in a CSV, TSV, xlsx or JSON file, which is the body. Nothing changes."""
    dialect = Dialect(
        length_unit=length_unit,
        weight_unit=weight_unit,
        decimal=decimal,
        encoding=encoding,
        column=column or (),
    )
    return await run_in_threadpool(read_upload, name, await request.body(), dialect)


@router.post("/plans")
async def plan_order(cell: Cell, order: Boxes, request: Request) -> Planned:
    """Plan boxes on empty pallets under the cell's rules. Nothing changes.

    It takes as long as the search does. Hanging up cancels it.
    """
    boxes = translation.box_messages([translation.box_from(box) for box in order.boxes])
    planning = asyncio.ensure_future(cell.link.plan(PlanOrder.Goal(boxes=boxes)))
    try:
        while not (await asyncio.wait([planning], timeout=_POLL))[0]:
            if await request.is_disconnected() or cell.closing.is_set():
                raise RefusalError(503, "cancelled", "planning was cancelled")
            if not cell.mirror.picture.planner_online:
                raise RefusalError(503, "not_running", "planner_node is silent")
    finally:
        planning.cancel()
    result = planning.result()
    if not result.success:
        raise RefusalError(409, "refused", result.reason)
    document = json.loads(result.plan_json)
    plan = from_document(document)
    return Planned(
        pallets=[translation.load(stack) for stack in plan.stacks],
        unplaced=[RefusedBox(id=left.box.id, reason=left.reason) for left in plan.unplaced],
        note=result.reason,
        plan=document,
    )


@router.post("/orders")
async def open_order(cell: Cell, order: NewOrder) -> Opened:
    """Announce an order: with nothing, with its list of boxes, or with a plan to follow.

    With `queue` the arm may start. If the boxes are refused, the order stays open without them.
    """
    boxes = [_of_order(translation.box_from(box), order) for box in order.boxes]
    plan = None if order.plan is None else _plan_of_order(from_document(order.plan), order)
    answer = await cell.link.do(
        "open_order",
        order_id=order.id,
        boxes=translation.box_messages(boxes),
        plan_json=to_json(plan) if plan else "",
    )
    added = Added(added=0, known=0)
    if order.queue:
        added = await enqueue(cell, [placed.box for _, placed in plan.sequence] if plan else boxes)
    return Opened(**dict(added), order=translation.order(answer.order))


@router.post("/orders/close")
async def close_order(cell: Cell, order: OrderName) -> Closed:
    """No more boxes will come. Those that wait are stacked, and then its pallets are finished."""
    answer = await cell.link.do("close_order", order_id=order.id)
    return Closed(
        order=translation.order(answer.order),
        missing=[translation.box(box) for box in answer.missing],
        extra=[translation.box(box) for box in answer.extra],
    )


def _of_order(box: Box, order: NewOrder) -> Box:
    if box.order_id not in ("", order.id):
        raise InputError(f"box {box.id!r} is of the order {box.order_id!r}, not {order.id!r}")
    return replace(box, id=order.id_prefix + box.id, order_id=order.id)


def _plan_of_order(plan: Plan, order: NewOrder) -> Plan:
    translation.check_count(len(plan.steps) + len(plan.unplaced))
    stacks = (
        replace(
            stack,
            placements=tuple(
                replace(placed, box=_of_order(placed.box, order)) for placed in stack.placements
            ),
        )
        for stack in plan.stacks
    )
    unplaced = (replace(left, box=_of_order(left.box, order)) for left in plan.unplaced)
    return replace(plan, stacks=tuple(stacks), unplaced=tuple(unplaced))
