"""A decision, and what it means when it finds no place."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from ..model import Box, Order, Unplaced
from ..planning import Close, Palletizer, Put, Stations, Wait
from .ledger import Ledger
from .records import Holdup
from .station import Station

Decision = Put | Close | Wait | Unplaced


@dataclass(frozen=True, kw_only=True)
class Question:
    """A decision to be made. It shares nothing with the cell, so any thread may work on it."""

    palletizers: tuple[Palletizer, ...]
    orders: tuple[Order, ...]
    without: frozenset[int]  # the stations that take no box
    boxes: tuple[Box, ...]
    revision: int

    @classmethod
    def about(cls, boxes: tuple[Box, ...], ledger: Ledger) -> Question:
        stations = ledger.stations
        order_ids = [*(box.order_id for box in boxes), *(s.order_id for s in stations if s.load)]
        listed = ledger.orders.for_planning(order_ids)
        return cls(
            palletizers=tuple(station.palletizer.copy() for station in stations),
            orders=(*listed, *ledger.orders.announced(but={order.id for order in listed})),
            without=frozenset(each.index for each in stations if not ledger.takes_boxes(each)),
            boxes=boxes,
            revision=ledger.revision,
        )

    def decide(self, stop: Callable[[], bool] | None = None) -> Decision:
        stations = Stations(self.palletizers, orders=self.orders)
        return stations.propose(self.boxes, without=self.without, stop=stop)


def holdup_for(decision: Close | Wait | Unplaced, ledger: Ledger) -> Holdup | None:
    """What a person can do so that the box gets a place. None: nothing would give it one."""
    box = decision.box
    suitable = [each for each in ledger.stations if not each.palletizer.never_fits(box)]
    if not suitable:  # it was taken in under other settings
        return None
    in_service = list(filter(ledger.is_in_service, suitable))
    # An empty pallet is on its way. Closing another would cost fill, and bring it no sooner.
    leaving = [each for each in in_service if each.deck.finished]
    has_empty = any(ledger.takes_boxes(each) and not each.load for each in suitable)
    if leaving and not (has_empty and isinstance(decision, Close)):
        station = min(leaving, key=lambda each: each.deck.finished)
        reason = f"{box.id!r} waits for the pallet at station {station.index} to be changed"
        return Holdup.of(
            box, Holdup.CHANGE_PALLET, station.index, f"{reason}: {station.deck.finished_by}"
        )
    if isinstance(decision, Close):
        station = ledger.stations[decision.station]
        return Holdup.of(
            box, Holdup.CHANGE_PALLET, station.index, no_room(box, station, decision.reason)
        )
    if occupied := [each for each in in_service if each.load]:
        station = _best_to_free(occupied, ledger)
        return Holdup.of(
            box,
            Holdup.NO_STATION,
            station.index,
            f"order_id: no station is free for {box.id!r} of order {box.order_id!r}. Close an "
            f"order, or change the pallet of order {station.order_id!r} at station {station.index}",
        )
    if idle := [each for each in suitable if each not in in_service]:
        reason = f"{box.id!r} waits for station {idle[0].index}, which is out of service"
        return Holdup.of(box, Holdup.OUT_OF_SERVICE, idle[0].index, reason)
    if isinstance(decision, Wait):
        return Holdup.of(box, Holdup.NO_STATION, None, decision.reason)
    return None


def no_room(box: Box, station: Station, rule: str) -> str:
    reason = f"{box.id!r} has no place on this pallet: {rule}"
    if station.palletizer.unsafe:
        reason += "; the boxes of its load that break a rule may carry nothing"
    return reason


def _best_to_free(stations: list[Station], ledger: Ledger) -> Station:
    """The fullest, unless boxes wait for it and none for another."""

    def merit(station: Station) -> tuple[bool, int]:
        return (not ledger.orders.is_waited_for(station.order_id), station.palletizer.stack.volume)

    return max(stations, key=merit)
