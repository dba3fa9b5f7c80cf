"""The pallets, the queue and the outstanding placement, in memory and in the journal alike."""

from __future__ import annotations

import time
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from ..model import Arm, InputError, Options, Order, Pallet, Rules
from ..planning import Put, Stations
from .journal import Journal
from .measuring import once_down
from .orders import OrderBook
from .records import Arrival, Deck, Fate, Figures, Holdup, Offer, Stacked
from .reopening import reopened
from .station import Station


class Ledger:
    """Each change is one entry in the journal. Whether a change is allowed is for `Cell` to say.

    After a JournalError, memory may be ahead of the disk: close the ledger and use it no more.
    """

    def __init__(
        self,
        journal: Journal,
        pallet: Pallet,
        *,
        rules: Rules,
        options: Options,
        arms: Sequence[Arm],
        standing: Iterable[Order],
    ) -> None:
        self._journal, self.path = journal, journal.path
        self.pallet, self.rules, self.options = pallet, rules, options
        self.waiting = {arrival.box.id: arrival for arrival in journal.waiting()}
        self.status = journal.status()
        # Counts the changes after which a decision begun earlier is worthless.
        self.revision = 0
        self.stations: list[Station] = []
        self.orders = OrderBook(journal, self, standing)
        with journal.entry():
            self._open_stations(arms)
            self.orders.take_stock()

    # Looking

    @property
    def next_decision(self) -> int:
        """A number that no placement has had."""
        return self._journal.entries + 1

    def station(self, index: int) -> Station:
        if not 0 <= index < len(self.stations):
            raise InputError(
                f"there is no station {index}: they count from 0, "
                f"and open_pallets is {len(self.stations)}"
            )
        return self.stations[index]

    def station_of(self, box_id: str) -> Station | None:
        holding = (s for s in self.stations if any(e.offer.box_id == box_id for e in s.load))
        return next(holding, None)

    def outstanding_at(self, station: Station) -> Offer | None:
        offer = self.status.outstanding
        return offer if offer and offer.station == station.index else None

    def is_in_service(self, station: Station) -> bool:
        return station.index not in self.status.out_of_service

    def takes_boxes(self, station: Station) -> bool:
        return self.is_in_service(station) and not station.deck.finished

    def why_full(self, station: Station) -> str:
        """Why its pallet should be changed; empty if it need not be."""
        holdup = self.status.holdup
        blocks = holdup and holdup.needs_a_pallet and holdup.station == station.index
        return station.deck.finished_by or (holdup.reason if holdup and blocks else "")

    def warnings(self, station: Station) -> list[tuple[Offer, str]]:
        """About the boxes on its pallet, and the one that is on its way there."""
        found = [(e.offer, text) for e in station.load for text in (e.offer.warning, e.warning)]
        if offer := self.outstanding_at(station):
            found.append((offer, offer.warning))
        return [(offer, text) for offer, text in found if text]

    def stacked(self, box_id: str) -> Stacked | None:
        """The box, if it is on a pallet in the cell or on one that is still kept."""
        return self._journal.stacked(box_id)

    def fate(self, box_id: str) -> Fate | None:
        return self._journal.fate(box_id)

    # Boxes

    def enqueue(self, arrivals: Sequence[Arrival]) -> None:
        with self._journal.entry():
            for arrival in arrivals:
                self._journal.enqueue(arrival)
                self.orders.enter(arrival.box)
                self.waiting[arrival.box.id] = arrival

    def offer(self, offer: Offer, *, passed_over: Station | None = None) -> None:
        """A box that is not waiting yet goes to the head of the queue.

        The pallet at `passed_over` is finished with that.
        """
        with self._journal.entry():
            if passed_over:
                reason = f"{offer.box_id!r} has no place on it, and the others are filling up"
                self._finish(passed_over, f"{reason} (finish_early)")
            if offer.box_id not in self.waiting:
                self._journal.enqueue(offer.arrival, first=True)
                self.orders.enter(offer.arrival.box)
                self.waiting = {offer.box_id: offer.arrival, **self.waiting}
            self._set_status(outstanding=offer, holdup=None)

    def hold_up(self, holdup: Holdup) -> None:
        if holdup != self.status.holdup:
            with self._journal.entry():
                self._set_status(holdup=holdup)

    def stack(self, entry: Stacked) -> None:
        station = self.stations[entry.offer.station]
        put = Put(station=station.index, placement=entry.placement)
        Stations(each.palletizer for each in self.stations).commit(put)
        with self._journal.entry():
            if entry.placement != entry.offer.placement:
                self._set_deck(station, rules=once_down(station.deck.rules))
            self._journal.dequeue(entry.offer.box_id)
            self._journal.stack(station.deck, entry)
            self._journal.extend_history(entry.placement.box, keep=len(station.palletizer.history))
            placed = self.status.boxes_placed + 1
            self._set_status(outstanding=None, returned="", boxes_placed=placed)
        del self.waiting[entry.offer.box_id]
        station.add(entry)

    def hand_back(self, offer: Offer, *, unreachable: bool) -> None:
        station = self.stations[offer.station]
        if unreachable:
            station.palletizer.mark_unreachable(offer.placement)
        with self._journal.entry():
            self._set_deck(station, unreachable=station.palletizer.unreachable)
            self._set_status(
                outstanding=None,
                returned=offer.box_id,
                condemned=offer.decision if unreachable else self.status.condemned,
            )

    def drop(self, box_id: str, fate: Fate) -> None:
        """A waiting box leaves the queue, and takes its placement with it."""
        offer = self.status.outstanding
        with self._journal.entry():
            self._journal.dequeue(box_id)
            self._write_off(self.waiting.pop(box_id), fate)
            is_its = offer and offer.box_id == box_id
            self._set_status(outstanding=None if is_its else offer, holdup=None)

    def reject(self, box_id: str) -> None:
        """A waiting box has no place on an empty pallet. The next box may try every place."""
        self.drop(box_id, Fate.REMOVED)
        with self._journal.entry():
            for station in self.stations:
                if station.deck.unreachable and not station.load:
                    station.forget_unreachable()
                    self._journal.put_deck(station.deck)

    def take_off(self, station: Station, box_id: str, rules: Rules, *, withdraw: bool) -> None:
        """A box leaves its pallet; `rules` are those that the rest keep."""
        gone = station.remove(box_id)
        with self._journal.entry():
            self._journal.unstack(station.deck, box_id)
            self._write_off(gone.offer.arrival, Fate.REMOVED, station)
            self._set_deck(station, rules=rules)
            if withdraw:
                self._withdraw_from(station)
            self._set_status(holdup=None)

    # Pallets and stations

    def next_deck(self, station: int, pallet_id: str = "", rules: Rules | None = None) -> Deck:
        number = self.status.last_pallet + 1
        return Deck(
            number=number,
            id=pallet_id or f"pallet-{number}",
            pallet=self.pallet,
            rules=rules or self.rules,
            named=bool(pallet_id),
            station=station,
        )

    def finish(self, station: Station, reason: str) -> None:
        with self._journal.entry():
            self._finish(station, reason)

    def change_pallet(self, deck: Deck, load: Sequence[Stacked]) -> None:
        station = self.stations[deck.station]
        old, boxes = station.deck, station.boxes
        figures = Figures.of(station.palletizer.stack)
        station.change(deck, load)
        with self._journal.entry():
            finished = self.status.pallets_finished + bool(boxes and not old.finished)
            when = old.finished or time.time_ns()
            self._journal.depart(replace(old, finished=when, figures=figures, unreachable=()))
            self.orders.ship(old, boxes)
            self._journal.put_deck(deck)
            for entry in load:
                self._journal.stack(deck, entry)
                self.orders.enter(entry.offer.arrival.box)
            self._withdraw_from(station)
            self._set_status(holdup=None, last_pallet=deck.number, pallets_finished=finished)

    def set_in_service(self, station: Station, in_service: bool) -> None:
        if in_service != self.is_in_service(station):
            out_of_service = tuple(sorted({*self.status.out_of_service} ^ {station.index}))
            with self._journal.entry():
                self._set_status(out_of_service=out_of_service, holdup=None)

    def set_paused(self, paused: bool) -> None:
        if paused != self.status.paused:
            with self._journal.entry():
                self._set_status(paused=paused)

    def set_options(self, options: Options) -> None:
        for station in self.stations:
            station.rebuild(options)
        self.options = options
        self.revision += 1

    # Orders

    def complete_order(self, order_id: str) -> None:
        """None of its boxes waits any more."""
        with self._journal.entry():
            for station in self.orders.stations_of(order_id):
                self._finish(station, f"order {order_id!r} is closed")
            self.orders.complete(order_id)

    # Within an entry

    def _open_stations(self, arms: Sequence[Arm]) -> None:
        journal, count = self._journal, len(arms)
        stored, history = journal.decks(), journal.history()
        found = {}
        for deck in stored:
            load = journal.load(deck)
            settings: dict[str, Any] = {"pallet": self.pallet, "rules": self.rules}
            deck = reopened(
                journal, deck, load, self.status.outstanding, stations=count, **settings
            )
            found[deck.station] = (deck, load)
            if deck.station >= count:
                journal.depart(deck)
        for index, arm in enumerate(arms):
            deck, load = found.get(index) or (self.next_deck(index), [])
            journal.put_deck(deck)
            self._set_status(last_pallet=max(self.status.last_pallet, deck.number))
            self.stations.append(
                Station(
                    deck,
                    load,
                    pallet=self.pallet,
                    rules=self.rules,
                    options=self.options,
                    arm=arm,
                    history=history,
                )
            )
        if len(stored) != count or any(deck.pallet.size != self.pallet.size for deck in stored):
            out_of_service = tuple(index for index in self.status.out_of_service if index < count)
            self._set_status(holdup=None, out_of_service=out_of_service)

    def _finish(self, station: Station, reason: str) -> None:
        if not station.deck.finished:
            self._set_deck(station, finished=time.time_ns(), finished_by=reason)
            self._set_status(holdup=None, pallets_finished=self.status.pallets_finished + 1)

    def _write_off(self, arrival: Arrival, fate: Fate, station: Station | None = None) -> None:
        self._journal.write_off(arrival.box.id, fate, last_pallet=self.status.last_pallet)
        self.orders.lose(arrival.box, station.deck if station else None)

    def _withdraw_from(self, station: Station) -> None:
        if self.outstanding_at(station):
            self._set_status(outstanding=None)

    def _set_status(self, **changes: Any) -> None:
        self.status = replace(self.status, **changes)
        self._journal.put_status(self.status)
        self.revision += 1

    def _set_deck(self, station: Station, **changes: Any) -> None:
        if (deck := replace(station.deck, **changes)) != station.deck:
            station.deck = deck
            self._journal.put_deck(deck)
