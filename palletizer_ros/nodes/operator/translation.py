"""Between the API's documents, in millimetres, and messages or the model."""

from __future__ import annotations

import hashlib
from collections.abc import Sequence
from datetime import datetime, timezone
from typing import Any

from geometry_msgs.msg import Vector3

from ... import msg
from ...model import MAX_ID_LENGTH, Box, InputError, Stack
from ..conversions import exact_box_message
from .api import answers
from .api.requests import NewBox

MAX_BOXES = 10_000  # in one request, as in the planner's services

_LONGEST_EDGE = 10_000  # mm; the planner takes more for a mistake of units
_SUSPECT_EDGE = 10  # mm; no box's longest edge is shorter
_CAUSES = {
    getattr(msg.Rejection, name): name.lower()
    for name in ("INVALID", "NEVER_FITS", "ID_IN_USE", "QUEUE_FULL", "ORDER_CLOSED")
}
_ORDER_STATUS: dict[int, Any] = {
    getattr(msg.OrderState, name): name.lower() for name in ("OPEN", "CLOSING", "CLOSED")
}


def box_from(given: NewBox) -> Box:
    size: Any = (given.length_mm, given.width_mm, given.height_mm)
    try:
        box = Box(
            id=given.id,
            length=size[0],
            width=size[1],
            height=size[2],
            weight=given.weight_kg,
            sku=given.sku,
            order_id=given.order_id,
            max_load=given.max_load_kg,
            fragile=given.fragile,
            stackable=given.stackable,
            upright=given.upright,
            upright_edges=given.upright_edges,
            stack_class=given.stack_class,
            stop=given.stop,
        )
        if max(size) < _SUSPECT_EDGE:
            raise InputError(f"its sizes, {size}, look like metres; send millimetres")
        if max(size) >= _LONGEST_EDGE:
            raise InputError(f"each edge must be under {_LONGEST_EDGE} mm, not {max(size):g}")
    except InputError as error:
        raise InputError(f"box {given.id[:MAX_ID_LENGTH]!r}: {error}") from None
    return box


def new_box(box: Box) -> NewBox:
    length, width, height = box.exact_size
    return NewBox(
        id=box.id,
        length_mm=length,
        width_mm=width,
        height_mm=height,
        weight_kg=box.weight,
        sku=box.sku,
        order_id=box.order_id,
        max_load_kg=box.max_load,
        upright=box.upright,
        upright_edges=box.upright_edges,
        stack_class=box.stack_class,
        stop=box.stop,
    )


def box_messages(boxes: Sequence[Box]) -> list[msg.Box]:
    """With their sizes as given, so that cases in inches still tile a deck in inches."""
    check_count(len(boxes))
    return [exact_box_message(box) for box in boxes]


def check_count(count: int) -> None:
    if count > MAX_BOXES:
        raise InputError(f"{count:,} boxes are over the limit of {MAX_BOXES:,}")


def box(message: msg.Box) -> answers.Box:
    return answers.Box(**_identity(message), size_mm=_millimetres(message.size))


def station(state: msg.PalletState) -> answers.Station:
    coming = [
        answers.Outstanding(**_place(each), decision=each.decision) for each in state.outstanding
    ]
    return answers.Station(
        station=state.station,
        pallet_id=state.pallet_id,
        pallet_number=state.number,
        order_id=state.order_id,
        in_service=not state.out_of_service,
        full=state.full,
        finished=state.finished,
        size_mm=_millimetres(state.size),
        fill=state.fill,
        height_mm=round(state.height * 1000),
        weight_kg=round(state.mass, 3),
        boxes=[answers.PlacedBox(**_place(each)) for each in state.placements],
        next=coming[0] if coming else None,
    )


def load(stack: Stack) -> answers.Load:
    return answers.Load(
        size_mm=list(stack.pallet.size),
        fill=stack.fill,
        height_mm=stack.height,
        weight_kg=round(stack.weight, 3),
        boxes=[
            answers.PlacedBox(
                id=placed.box.id,
                sku=placed.box.sku,
                order_id=placed.box.order_id,
                weight_kg=placed.box.weight,
                size_mm=list(placed.size),
                position_mm=list(placed.position),
            )
            for placed in stack.placements
        ],
    )


def order(state: msg.OrderState) -> answers.Order:
    counts = ("expected", "waiting", "placed", "lost", "pallets", "missing", "extra")
    return answers.Order(
        id=state.order_id,
        status=_ORDER_STATUS[state.status],
        follows_plan=state.follows_plan,
        **{name: getattr(state, name) for name in counts},
    )


def pallet(summary: msg.PalletSummary) -> answers.Pallet:
    seconds = summary.finished.sec
    return answers.Pallet(
        number=summary.number,
        id=summary.pallet_id,
        order_id=summary.order_id,
        station=summary.station,
        in_cell=summary.in_cell,
        finished=datetime.fromtimestamp(seconds, timezone.utc) if seconds else None,
        boxes=summary.boxes,
        fill=summary.fill,
        height_mm=round(summary.height * 1000),
        weight_kg=round(summary.mass, 3),
        gross_weight_kg=round(summary.gross_mass, 3),
    )


def alarm(message: msg.Alarm, occasion: object) -> answers.Alarm:
    """`occasion` tells it from another alarm with the same code and box."""
    return answers.Alarm(
        key=_key(message.code, message.station, message.box_id, message.decision, occasion),
        code=message.code,
        text=message.text,
        stops_line=message.stops_line,
        station=None if message.station < 0 else message.station,
        box_id=message.box_id,
        order_id=message.order_id,
        decision=message.decision,
    )


def rejection(message: msg.Rejection) -> answers.Rejection:
    stamp = message.header.stamp
    return answers.Rejection(
        key=_key(message.box.id, stamp.sec, stamp.nanosec),
        id=message.box.id[:MAX_ID_LENGTH],
        cause=_CAUSES.get(message.cause, "invalid"),
        reason=message.reason,
    )


def _key(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


def _identity(box: msg.Box) -> dict[str, Any]:
    return {"id": box.id, "sku": box.sku, "order_id": box.order_id, "weight_kg": box.mass}


def _place(placement: msg.Placement) -> dict[str, Any]:
    """The planned footprint, at the real height."""
    centre, size = placement.pose.pose.position, placement.size
    top = placement.tool_pose.pose.position.z
    low = [centre.x - size.x / 2, centre.y - size.y / 2, 2 * centre.z - top]
    x, y, z = (round(metres * 1000) for metres in low)
    return {
        **_identity(placement.box),
        "position_mm": [x, y, z],
        "size_mm": [round(size.x * 1000), round(size.y * 1000), round(top * 1000) - z],
    }


def _millimetres(size: Vector3) -> list[float]:
    return [round(metres * 1000, 3) for metres in (size.x, size.y, size.z)]
