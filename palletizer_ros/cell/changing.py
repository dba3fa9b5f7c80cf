"""Whether a pallet may be finished or changed, and whether that has been done already."""

from __future__ import annotations

from ..model import InputError
from .errands import in_flight
from .identity import id_in_use
from .intake import Intake
from .ledger import Ledger
from .loads import Load
from .station import Station


def has_left(ledger: Ledger, station: Station, number: int) -> bool:
    """Whether the pallet that a request names is gone. 0 names the one that is there."""
    if number in (0, station.deck.number):
        return False
    in_cell = any(each.deck.number == number for each in ledger.stations)
    if in_cell or number > ledger.status.last_pallet:
        raise InputError(
            f"the pallet at station {station.index} has the number {station.deck.number}, "
            f"not {number}"
        )
    return True


def is_repeat(station: Station, pallet_id: str, load: Load) -> bool:
    """Whether this very pallet is there already."""
    is_named = station.deck.named and pallet_id == station.deck.id
    return is_named and load.stack.placements == station.palletizer.placements


def check_change(
    ledger: Ledger, intake: Intake, station: Station, pallet_id: str, load: Load, *, withdraw: bool
) -> None:
    others = [each for each in ledger.stations if each is not station]
    elsewhere = {box.id: each.deck.id for each in others for box in each.boxes}
    for box_id in load.arrivals:
        if intake.waiting(box_id):
            raise InputError(id_in_use(box_id, "a box that is waiting"))
        if box_id in elsewhere:
            raise InputError(id_in_use(box_id, f"a box that is on pallet {elsewhere[box_id]!r}"))
    taken = [each.deck.id for each in others]
    if station.deck.named and station.load:
        taken.append(station.deck.id)
    if pallet_id in taken:
        raise InputError(f"pallet {pallet_id!r} is in the cell: give the next another id")
    if load.arrivals and (reason := ledger.orders.why_closed(load.stack.order_id)):
        raise InputError(reason)
    if (offer := ledger.outstanding_at(station)) and not withdraw:
        raise in_flight(offer)
