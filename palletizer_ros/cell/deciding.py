"""A decision, and what it means when it finds no place."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from ..model import Box, Order, Unplaced
from ..planning import Close, Palletizer, Put, Stations, Wait
from ..planning.question import Stop
from ..planning.stations import seniority
from .drift import Drift
from .ledger import Ledger
from .policy import Policy
from .records import Arrival, Holdup, Offer
from .relief import Relief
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
    drift: Drift | None = None

    @classmethod
    def about(cls, boxes: tuple[Box, ...], ledger: Ledger) -> Question:
        palletizers = tuple(station.palletizer.copy() for station in ledger.stations)
        return cls._of(palletizers, boxes, ledger, Drift.among(ledger.stations))

    @classmethod
    def after(cls, offer: Offer, boxes: tuple[Box, ...], ledger: Ledger) -> Question:
        """As if the offer's box were on its target."""
        stations = Stations(station.palletizer.copy() for station in ledger.stations)
        stations.commit(Put(station=offer.station, placement=offer.placement))
        return cls._of(stations.palletizers, boxes, ledger, None)

    @classmethod
    def _of(
        cls,
        palletizers: tuple[Palletizer, ...],
        boxes: tuple[Box, ...],
        ledger: Ledger,
        drift: Drift | None,
    ) -> Question:
        begun = (each.order_id for each in palletizers if each.order_id is not None)
        listed = ledger.orders.for_planning([*(box.order_id for box in boxes), *begun])
        return cls(
            palletizers=palletizers,
            orders=(*listed, *ledger.orders.announced(but={order.id for order in listed})),
            without=frozenset(s.index for s in ledger.stations if not ledger.takes_boxes(s)),
            boxes=boxes,
            revision=ledger.revision,
            drift=drift,
        )

    @cached_property
    def premises(self) -> object:
        """All that the search goes by. Questions that are equal in this get the same answer."""
        loads = [each.placements for each in self.palletizers]
        if drift := self.drift:
            loads[drift.station] = drift.placements(self.palletizers[drift.station])
        rest = [(p.options, p.history, p.unreachable, p.unsafe) for p in self.palletizers]
        return (self.boxes, self.without, self.orders, loads, rest)

    def decide(self, stop: Stop = None) -> Decision:
        """On the `premises` first, just as a decision that is made ahead."""
        if drift := self.drift:
            palletizers = list(self.palletizers)
            if undone := drift.undone(palletizers[drift.station]):
                palletizers[drift.station] = undone
                if decision := self.borne_out(self._search(palletizers, stop)):
                    return decision
        return self.decide_afresh(stop)

    def decide_afresh(self, stop: Stop = None) -> Decision:
        """On the real stacks, for when the decision on the `premises` is not borne out."""
        return self._search(self.palletizers, stop)

    def borne_out(self, decision: Decision) -> Decision | None:
        """What holds on the real stacks, of a decision that was made on the `premises`."""
        if not self.drift:
            return decision
        if not isinstance(decision, Put):
            return None
        if decision.station != self.drift.station:
            return decision
        placement = self.drift.fitted(decision.placement, self.palletizers[decision.station])
        return replace(decision, placement=placement) if placement else None

    def _search(self, palletizers: Sequence[Palletizer], stop: Stop) -> Decision:
        stations = Stations(palletizers, orders=self.orders)
        return stations.propose(self.boxes, without=self.without, stop=stop)


def offer_of(arrival: Arrival, put: Put, station: Station, relief: Relief) -> Offer:
    """On a stack with this relief. It has no stamp and no number yet."""
    return Offer(
        arrival=arrival,
        placement=put.placement,
        station=station.index,
        pallet_id=station.deck.id,
        sequence=len(station.load),
        stack_height=relief.height,
        stamp=0,
        underside=relief.set_down_height(put.placement, station.palletizer.arm),
        warning=station.palletizer.doubt_about(put.placement.box) or "",
    )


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


def passed_over(put: Put, ledger: Ledger, policy: Policy) -> Station | None:
    """A pallet to finish now, so that it is changed while the box's own still has room."""
    box, chosen = put.placement.box, ledger.stations[put.station]
    if not policy.finish_early or policy.auto_change_pallet or not chosen.load:
        return None
    account = ledger.orders.accounts[chosen.order_id]
    if account.follows_plan or account.closed or any(s.deck.finished for s in ledger.stations):
        return None
    others = [s for s in ledger.stations if s is not chosen and ledger.takes_boxes(s)]
    others = [s for s in others if not s.load or s.order_id == box.order_id]
    if chosen.palletizer.volume < policy.finish_early * ledger.pallet.volume:
        return None
    # The older pallets had the first pick, so they have no place for any box of the buffer.
    ranks = {each.index: seniority(each.palletizer) for each in (chosen, *others)}
    if any(ranks[each.index] <= ranks[chosen.index] for each in others):
        return None
    suitable = (each for each in others if not each.palletizer.never_fits(box))
    return max(suitable, key=lambda each: ranks[each.index], default=None)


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
