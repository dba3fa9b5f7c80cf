"""Boxes that come, are put down, or are taken away."""

from __future__ import annotations

from collections.abc import Sequence

from fastapi import APIRouter, Response

from ....cell.answers import Outcome
from ....model import Box
from .. import translation
from ..refusal import RefusalError
from .answers import Added, Done
from .context import Cell, Context
from .requests import Boxes, Confirmation, NewBox, Removal

_STATUS = {"queue_full": 429, "order_closed": 409}  # any other cause is the box's own fault

router = APIRouter(tags=["boxes"])


@router.post("/boxes", status_code=201, responses={200: {"model": Added, "description": "Known"}})
async def add_box(cell: Cell, box: NewBox, response: Response) -> Added:
    """Put a box at the end of the queue. The answer comes once it is in the journal."""
    added = await enqueue(cell, [translation.box_from(box)])
    if not added.added:
        response.status_code = 200
    return added


@router.post("/boxes/batch")
async def add_boxes(cell: Cell, batch: Boxes) -> Added:
    """Put boxes at the end of the queue: all of them or, if one is refused, none."""
    return await enqueue(cell, [translation.box_from(box) for box in batch.boxes])


@router.post("/boxes/remove")
async def remove_box(cell: Cell, removal: Removal) -> Done:
    """A box has been taken off its pallet or the conveyor. The arm may then start."""
    answer = await cell.do_or_withdraw("remove_box", removal.withdraw, box_id=removal.id)
    return Done(note=answer.reason)


@router.post("/boxes/confirm")
async def confirm_box(cell: Cell, confirmation: Confirmation) -> Done:
    """Say what became of the outstanding placement, where no arm does. The arm may then start."""
    if cell.mirror.picture.is_outstanding(confirmation.decision):
        cell.check_arm_is_still()
    answer = await cell.link.do(
        "confirm_placement",
        box_id=confirmation.id,
        outcome=Outcome[confirmation.outcome.upper()].value,
        decision=confirmation.decision,
    )
    return Done(note=answer.reason)


async def enqueue(cell: Context, boxes: Sequence[Box]) -> Added:
    messages = translation.box_messages(boxes)
    answer = await cell.link.call("add_boxes", boxes=messages, all_or_none=True)
    if not answer.success:
        cause = translation.rejection(answer.refused[0]).cause if answer.refused else "invalid"
        raise RefusalError(_STATUS.get(cause, 422), cause, answer.reason)
    return Added(added=answer.added, known=answer.known)
