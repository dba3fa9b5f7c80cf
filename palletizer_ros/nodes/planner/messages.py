"""The cell's records as messages, and back."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Generic, TypeVar

from builtin_interfaces.msg import Time
from std_msgs.msg import Header

from ... import msg
from ...cell.alarms import Alarm
from ...cell.answers import Cause, RefusedBoxError
from ...cell.archive import Summary
from ...cell.orders import Progress
from ...cell.records import Arrival, Offer, Stacked
from ...model import MAX_ID_LENGTH, InputError
from ..conversions import box_from, box_message, fill_pose, placement_message
from .settings import Reporting

Record = TypeVar("Record")
Message = TypeVar("Message")


def arrival_from(message: msg.Box) -> Arrival:
    """Keeps the exact size and the pose, so that the arm gets the box as it was sent."""
    header, size = message.pose.header, message.size
    at, turn = message.pose.pose.position, message.pose.pose.orientation
    details = {
        "size": [size.x, size.y, size.z],
        "frame": header.frame_id,
        "stamp": [header.stamp.sec, header.stamp.nanosec],
        "pose": [at.x, at.y, at.z, turn.x, turn.y, turn.z, turn.w],
    }
    if len(header.frame_id) > MAX_ID_LENGTH:
        raise InputError(f"pose.header.frame_id is over the limit of {MAX_ID_LENGTH} characters")
    return Arrival(box=box_from(message), details=details)


def give_ids(messages: Sequence[msg.Box], spare_ids: Iterator[str]) -> None:
    """A box with no id gets one of the spares."""
    given = {message.id for message in messages}
    for message in messages:
        message.id = message.id or next(name for name in spare_ids if name not in given)


def arrivals_from(messages: Sequence[msg.Box]) -> list[Arrival]:
    arrivals = []
    for message in messages:
        with blamed_on(message.id):
            arrivals.append(arrival_from(message))
    return arrivals


@contextmanager
def blamed_on(box_id: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"box {box_id[:MAX_ID_LENGTH]!r}: {error}") from None


def arrival_message(arrival: Arrival) -> msg.Box:
    message = box_message(arrival.box)
    _restore(message, arrival)
    return message


def _restore(message: msg.Box, arrival: Arrival) -> None:
    """Give a box its exact size and its pose, as they were sent."""
    if details := arrival.details:
        size, header = message.size, message.pose.header
        size.x, size.y, size.z = details["size"]
        header.frame_id = details["frame"]
        header.stamp.sec, header.stamp.nanosec = details["stamp"]
        x, y, z, i, j, k, w = details["pose"]
        fill_pose(message.pose.pose, (x, y, z), (w, i, j, k))


def offer_message(
    offer: Offer, reporting: Reporting, lying: Stacked | None = None
) -> msg.Placement:
    """The placement as it was given out or, with `lying`, as it came to be."""
    # A box may be asked for again after its station was done away with.
    frames = dict(enumerate(reporting.frames))
    header = Header(frame_id=frames.get(offer.station, ""), stamp=_time(offer.stamp))
    placement, underside = offer.placement, offer.underside
    if lying:
        placement, underside = lying.placement, lying.base.height if lying.base else None
    if underside is None:
        underside = placement.position[2]
    lift = offer.stack_height - underside + reporting.approach_clearance
    message = placement_message(placement, header, lift, underside)
    message.box = arrival_message(offer.arrival)
    message.pallet_id, message.sequence = offer.pallet_id, offer.sequence
    message.decision, message.station = offer.decision, offer.station
    return message


def rejection_message(box: msg.Box, error: InputError) -> msg.Rejection:
    cause = error.cause if isinstance(error, RefusedBoxError) else Cause.INVALID
    return msg.Rejection(box=box, reason=str(error), cause=int(cause))


def order_message(progress: Progress) -> msg.OrderState:
    account, status = progress.account, msg.OrderState.OPEN
    if account.closed:
        status = msg.OrderState.CLOSED if account.complete else msg.OrderState.CLOSING
    return msg.OrderState(
        order_id=account.id,
        status=status,
        follows_plan=account.follows_plan,
        expected=account.expected,
        waiting=progress.waiting,
        placed=progress.placed,
        lost=account.lost,
        pallets=progress.pallets,
        missing=account.missing,
        extra=account.extra,
    )


def summary_message(summary: Summary) -> msg.PalletSummary:
    deck, figures = summary.deck, summary.figures
    return msg.PalletSummary(
        number=deck.number,
        pallet_id=deck.id,
        order_id=figures.order_id,
        station=deck.station,
        in_cell=summary.in_cell,
        finished=_time(deck.finished),
        boxes=figures.boxes,
        fill=figures.fill,
        height=figures.height / 1000,
        mass=float(figures.weight),
        gross_mass=float(figures.weight + deck.pallet.weight),
    )


def alarm_message(alarm: Alarm) -> msg.Alarm:
    return msg.Alarm(
        code=alarm.code,
        text=alarm.text,
        stops_line=alarm.stops_line,
        station=-1 if alarm.station is None else alarm.station,
        box_id=alarm.box_id,
        order_id=alarm.order_id,
        decision=alarm.decision,
    )


def _time(nanoseconds: int) -> Time:
    sec, nanosec = divmod(nanoseconds, 10**9)
    return Time(sec=sec, nanosec=nanosec)


class Reuse(Generic[Record, Message]):
    """Converts a list that changes little, converting only what is new since the last time."""

    def __init__(self, convert: Callable[[Record], Message]) -> None:
        self._convert = convert
        # Holding the record keeps its id() from being given to another.
        self._last: dict[int, tuple[Record, Message]] = {}

    def __call__(self, records: Iterable[Record]) -> list[Message]:
        self._last = {
            id(record): self._last.get(id(record)) or (record, self._convert(record))
            for record in records
        }
        return [message for _, message in self._last.values()]

    def one(self, record: Record) -> Message:
        return self([record])[0]
