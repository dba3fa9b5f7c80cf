"""The cell's records as messages, and back."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Generic, TypeVar

from builtin_interfaces.msg import Time
from geometry_msgs.msg import Point, Pose, PoseStamped, Quaternion, Vector3
from std_msgs.msg import Header

from ... import msg
from ...cell.ledger import Ledger
from ...cell.records import Arrival, Offer, Stacked
from ...model import MAX_ID_LENGTH, InputError
from ..conversions import box_from, box_message, placement_message, vector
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
    message, details = box_message(arrival.box), arrival.details
    if details:
        (length, width, height), (sec, nanosec) = details["size"], details["stamp"]
        x, y, z, i, j, k, w = details["pose"]
        message.size = Vector3(x=length, y=width, z=height)
        message.pose = PoseStamped(
            header=Header(frame_id=details["frame"], stamp=Time(sec=sec, nanosec=nanosec)),
            pose=Pose(position=Point(x=x, y=y, z=z), orientation=Quaternion(x=i, y=j, z=k, w=w)),
        )
    return message


def offer_message(
    offer: Offer, reporting: Reporting, lying: Stacked | None = None
) -> msg.Placement:
    """The placement as it was given out or, with `lying`, as it came to be."""
    sec, nanosec = divmod(offer.stamp, 10**9)
    header = Header(frame_id=reporting.pallet_frame, stamp=Time(sec=sec, nanosec=nanosec))
    placement, underside = offer.placement, offer.underside
    if lying:
        placement, underside = lying.placement, lying.base.height if lying.base else None
    if underside is None:
        underside = placement.position[2]
    lift = offer.stack_height - underside + reporting.approach_clearance
    message = placement_message(placement, header, lift, underside)
    message.box = arrival_message(offer.arrival)
    message.pallet_id, message.sequence = offer.pallet_id, offer.sequence
    message.decision = offer.decision
    return message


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


class StateMessages:
    def __init__(self, reporting: Reporting) -> None:
        self._reporting = reporting
        self._waiting = Reuse(arrival_message)
        self._load: Reuse[Stacked, msg.Placement] = Reuse(
            lambda entry: offer_message(entry.offer, reporting, entry)
        )

    def __call__(self, ledger: Ledger, header: Header) -> msg.PalletState:
        stack, offer = ledger.palletizer.stack, ledger.status.outstanding
        placements = self._load(ledger.load)
        for sequence, placement in enumerate(placements):
            placement.sequence = sequence  # a box before it may have been taken off
        return msg.PalletState(
            header=header,
            pallet_id=ledger.deck.id,
            placements=placements,
            waiting=self._waiting(ledger.waiting.values()),
            full=bool(ledger.status.blocked),
            reason=ledger.status.blocked,
            outstanding=[offer_message(offer, self._reporting)] if offer else [],
            size=vector(stack.pallet.size),
            fill=stack.fill,
            height=ledger.relief.height / 1000,
            mass=float(stack.weight),
            warnings=ledger.warnings,
        )
