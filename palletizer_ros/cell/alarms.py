"""What a person should know or do. The codes are those of the `Alarm` message."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from .cell import Cell
from .ledger import Ledger
from .records import Holdup, Offer
from .station import Station

BOX_WARNING = "box_warning"


@dataclass(frozen=True, kw_only=True)
class Alarm:
    code: str
    text: str
    stops_line: bool = False
    station: int | None = None
    box_id: str = ""
    order_id: str = ""
    decision: int = 0

    @classmethod
    def about(cls, offer: Offer, *, code: str, text: str, stops_line: bool = False) -> Alarm:
        return cls(
            code=code,
            text=text,
            stops_line=stops_line,
            station=offer.station,
            box_id=offer.box_id,
            order_id=offer.arrival.box.order_id,
            decision=offer.decision,
        )


def alarms_of(cell: Cell) -> Iterator[Alarm]:
    """Those that the record shows; the node knows of more."""
    ledger = cell.ledger
    if ledger.status.paused:
        yield Alarm(code="paused", text="the cell is paused", stops_line=True)
    yield from _about_stations(ledger)
    if len(ledger.waiting) >= cell.policy.max_waiting:
        yield Alarm(code="queue_full", text="the queue is at its limit")
    if cell.archive.failure:
        yield Alarm(code="plan_not_saved", text=cell.archive.failure)
    for station in ledger.stations:
        for offer, text in ledger.warnings(station):
            yield Alarm.about(offer, code=BOX_WARNING, text=text)


def _about_stations(ledger: Ledger) -> Iterator[Alarm]:
    holdup = ledger.status.holdup
    if holdup:
        text = holdup.reason
        if holdup.cause == Holdup.CHANGE_PALLET and holdup.station is not None:
            text = _full(ledger, ledger.stations[holdup.station])
        yield Alarm(
            code=holdup.cause,
            text=text,
            stops_line=True,
            station=holdup.station,
            box_id=holdup.box_id,
            order_id=holdup.order_id,
        )
    told = (holdup.cause, holdup.station) if holdup else None
    for station in ledger.stations:
        index = station.index
        if station.deck.finished and told != (Holdup.CHANGE_PALLET, index):
            yield Alarm(code=Holdup.CHANGE_PALLET, text=_full(ledger, station), station=index)
        if not ledger.is_in_service(station) and told != (Holdup.OUT_OF_SERVICE, index):
            text = f"station {index} is out of service"
            yield Alarm(code=Holdup.OUT_OF_SERVICE, text=text, station=index)


def _full(ledger: Ledger, station: Station) -> str:
    where = f" at station {station.index}" if len(ledger.stations) > 1 else ""
    return f"the pallet{where} is full: {ledger.why_full(station)}"
