"""The orders that the cell knows, and what has become of their boxes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Container, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import TYPE_CHECKING, Any

from ..model import Box, InputError, Order, Tally
from ..model.options import MAX_STATIONS
from .journal import Journal
from .listings import Listing, stored_order
from .records import Account, Deck

if TYPE_CHECKING:
    from .ledger import Ledger
    from .station import Station

ANONYMOUS = ""  # the order of the boxes that name none
MAX_OPEN_ORDERS = 1000  # that a host has opened and not closed
_MAX_UNLISTED = 10_000  # boxes beyond its list that an order remembers; more are only counted


@dataclass(frozen=True, kw_only=True)
class Progress:
    account: Account
    waiting: int  # boxes
    placed: int  # boxes, shipped ones included
    pallets: int
    is_idle: bool  # nothing more is expected of it, and none of its boxes is in the cell


class OrderBook:
    """A part of the ledger. Lists stay in the journal, and are read for the orders at hand.

    `standing` are lists from the cell's settings, for orders that a host gives none.
    """

    def __init__(self, journal: Journal, ledger: Ledger, standing: Iterable[Order]) -> None:
        self._journal, self._ledger = journal, ledger
        listed = (order for order in standing if order.manifest)
        self._standing = {order.id: Listing.of(order, ledger.pallet) for order in listed}
        self.accounts = {account.id: account for account in journal.accounts()}  # oldest first
        self._at_hand: dict[str, Order] = {}
        self._outdated: set[str] = set()  # those at hand whose `gone` has changed

    # Looking

    def why_closed(self, order_id: str) -> str:
        """Empty if the order takes boxes. Once complete, the anonymous one begins anew."""
        account = self.accounts.get(order_id)
        if not account or not account.closed or (order_id == ANONYMOUS and account.complete):
            return ""
        return f"order_id: order {order_id!r} is closed"

    def stations_of(self, order_id: str) -> list[Station]:
        former = self.accounts[order_id].former_pallets
        loaded = (s for s in self._ledger.stations if s.load and s.deck.number not in former)
        return [station for station in loaded if station.order_id == order_id]

    def is_waited_for(self, order_id: str) -> bool:
        return any(each.box.order_id == order_id for each in self._ledger.waiting.values())

    def progress(self) -> dict[str, Progress]:
        waiting = Counter(each.box.order_id for each in self._ledger.waiting.values())
        found = {}
        for name, account in self.accounts.items():
            stations = self.stations_of(name)
            is_awaited = not account.complete and (account.announced or account.standing)
            found[name] = Progress(
                account=account,
                waiting=waiting[name],
                placed=account.shipped + sum(len(station.load) for station in stations),
                pallets=account.pallets + len(stations),
                is_idle=not (is_awaited or waiting[name] or stations),
            )
        return found

    def for_planning(self, order_ids: Iterable[str]) -> tuple[Order, ...]:
        """Those of them that have a list. The lists of all others leave memory."""
        found = {name: self._with_gone(name) for name in sorted(set(order_ids))}
        self._outdated.clear()
        self._at_hand = {name: order for name, order in found.items() if order}
        return tuple(self._at_hand.values())

    def announced(self, *, but: Container[str]) -> Iterator[Order]:
        """Open orders by their ids alone: enough of them for the planner to keep stations free."""
        awaited = (
            each.id for each in self.accounts.values() if each.announced and not each.complete
        )
        others = (Order(id=name) for name in awaited if name not in but)
        return islice(others, 2 * MAX_STATIONS)  # half of them may have a station already

    def tally(self, order_id: str) -> Tally:
        """Its list against the boxes that are placed or waiting. So a lost box is missing."""
        if not self.accounts[order_id].listing:
            return Tally()
        manifest, _ = self._journal.listing(order_id)
        present = [
            *self._journal.booked(order_id, lost=False),
            *(box for station in self.stations_of(order_id) for box in station.boxes),
            *(each.box for each in self._ledger.waiting.values() if each.box.order_id == order_id),
        ]
        order = Order(id=order_id, manifest=tuple(manifest))
        return order.tally(present, size_tolerance=self._ledger.rules.size_tolerance)

    def _with_gone(self, order_id: str) -> Order | None:
        account = self.accounts.get(order_id)
        if not account or account.complete:  # its next box will open it
            standing = None if self.why_closed(order_id) else self._standing.get(order_id)
            return standing.order if standing else None
        if not account.listing:
            return None
        order = self._at_hand.get(order_id)
        if order and order_id not in self._outdated:
            return order
        order = order or stored_order(order_id, *self._journal.listing(order_id))
        shipped, lost = (self._journal.booked(order_id, lost=each) for each in (False, True))
        return replace(order, gone=(*shipped, *lost))

    # What a host does. Each is an entry in the journal.

    def open(self, listing: Listing) -> None:
        name = listing.order.id
        account = self.accounts.get(name)
        if account and name == ANONYMOUS and account.complete:
            account = None
        if account and account.announced and listing.digest in ("", account.listing):
            return
        if reason := self.why_closed(name):
            raise InputError(f"{reason}: give the next another id")
        if account and account.listing and not account.standing:
            raise InputError(f"order {name!r} is open already, with another list or plan")
        others = (each for each in self.accounts.values() if each is not account)
        if sum(each.announced and not each.closed for each in others) >= MAX_OPEN_ORDERS:
            raise InputError(f"{MAX_OPEN_ORDERS} orders are open, which is the limit: close some")
        with self._journal.entry():
            if not account:
                self._begin(name)
            if listing.digest:
                self._list(listing, standing=False)
            self._update(name, announced=True)
        self._ledger.revision += 1

    def close(self, order_id: str) -> None:
        account = self.accounts.get(order_id)
        if not account and order_id != ANONYMOUS and order_id not in self._standing:
            raise InputError(f"no order has the id {order_id!r}")
        if not account or not account.closed:
            with self._journal.entry():
                if not account:
                    self._begin(order_id)
                self._update(order_id, closed=True)
                self._recount(order_id)

    # What the ledger does, within its entries

    def take_stock(self) -> None:
        """At a start: the settings may have changed, and an earlier version kept no orders."""
        in_cell = [each.box.order_id for each in self._ledger.waiting.values()]
        in_cell += [station.order_id for station in self._ledger.stations if station.load]
        for name in in_cell:
            if name not in self.accounts:
                self._begin(name)
        for name, account in list(self.accounts.items()):
            wanted = self._standing.get(name) or Listing(order=Order(id=name))
            is_the_hosts = account.listing and not account.standing
            if not (account.closed or is_the_hosts) and wanted.digest != account.listing:
                self._list(wanted, standing=bool(wanted.digest))

    def enter(self, box: Box) -> None:
        """A box comes into the cell, perhaps for the second time."""
        name = box.order_id
        if name not in self.accounts or self.accounts[name].complete:
            self._begin(name)
        was_lost, account = self._journal.unbook(box), self.accounts[name]
        if was_lost is None:
            return
        self._update(name, lost=account.lost - was_lost, shipped=account.shipped - (not was_lost))
        self._ledger.revision += 1

    def ship(self, deck: Deck, boxes: Sequence[Box]) -> None:
        if boxes and (account := self._owner(boxes[0], deck)):
            # The anonymous stream has no end, and is remembered only against a list.
            if account.listing or account.id != ANONYMOUS:
                self._book(account, boxes, lost=False)
            shipped = account.shipped + len(boxes)
            self._update(account.id, shipped=shipped, pallets=account.pallets + 1)

    def lose(self, box: Box, deck: Deck | None) -> None:
        """It has left the queue, or that pallet."""
        if account := self._owner(box, deck):
            self._book(account, [box], lost=True)
            self._update(account.id, lost=account.lost + 1)
            if account.closed:
                self._recount(account.id)

    def complete(self, order_id: str) -> None:
        self._update(order_id, complete=True)
        self.accounts[order_id] = self.accounts.pop(order_id)
        self._journal.make_newest(order_id)

    def prune(self, *, keep: int) -> None:
        idle = [name for name, each in self.progress().items() if each.is_idle]
        for name in idle[:-keep]:
            self._forget(name)

    def _owner(self, box: Box, deck: Deck | None) -> Account | None:
        account = self.accounts.get(box.order_id)
        return None if account and deck and deck.number in account.former_pallets else account

    def _book(self, account: Account, boxes: Sequence[Box], *, lost: bool) -> None:
        room = account.expected + _MAX_UNLISTED - account.shipped - account.lost
        for box in boxes[: max(0, room)]:
            self._journal.book(box, lost=lost)

    def _begin(self, order_id: str) -> None:
        self._start_account(order_id)
        if standing := self._standing.get(order_id):
            self._list(standing, standing=True)

    def _start_account(self, order_id: str) -> None:
        former = [each.deck.number for each in self._ledger.stations if each.deck.finished]
        self._forget(order_id)
        self.accounts[order_id] = Account(id=order_id, former_pallets=tuple(former))
        self._update(order_id)

    def _list(self, listing: Listing, *, standing: bool) -> None:
        name = listing.order.id
        if name == ANONYMOUS:  # the pallets that it has finished were not for this list
            self._start_account(name)
        self._journal.put_listing(name, listing.record)
        self._at_hand.pop(name, None)
        self._update(
            name,
            listing=listing.digest,
            standing=standing,
            expected=len(listing.order.manifest),
            follows_plan=listing.order.follow is not None,
        )

    def _recount(self, order_id: str) -> None:
        tally = self.tally(order_id)
        self._update(order_id, missing=len(tally.missing), extra=len(tally.extra))

    def _update(self, order_id: str, **changes: Any) -> None:
        self.accounts[order_id] = replace(self.accounts[order_id], **changes)
        self._journal.put_account(self.accounts[order_id])
        self._outdated |= self._at_hand.keys() & {order_id}

    def _forget(self, order_id: str) -> None:
        self.accounts.pop(order_id, None)
        self._journal.forget_order(order_id)
