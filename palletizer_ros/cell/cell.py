"""The planner's side of a cell: boxes queue, one placement is outstanding, nothing is forgotten."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import filterfalse
from pathlib import Path
from typing import Any, Protocol

from ..model import Arm, InputError, Options, Order, Pallet, Placement, Rules, Tally
from .answers import Outcome, summary
from .archive import Archive
from .changing import check_change, has_left, is_repeat
from .confirming import Measure, confirmation
from .deciding import Decision, Question
from .dispatcher import Dispatcher
from .errands import Errand, at_once, check_id
from .intake import Intake, Receipt
from .journal import Journal
from .ledger import Ledger
from .listings import Listing
from .loads import Described, Load, examine
from .lookahead import Lookahead
from .policy import Policy
from .records import Arrival, Offer, made_up_ids
from .removing import removal
from .station import Station


class Listener(Protocol):
    """Hears what the cell does of its own accord, once that is in the journal."""

    def offered(self, offer: Offer) -> None: ...

    def rejected(self, arrival: Arrival, reason: str) -> None: ...

    def finishing(self, station: Station) -> None:
        """Its pallet is about to be changed."""


class Cell:
    """Call it from one thread. After every call, `resolve` any question of its `dispatcher`.

    A refused call raises InputError or says so in its Answer, and changes nothing. After a
    JournalError the cell must be closed.

    `arm` is one for all stations, or one for each. `standing` are the lists of orders that a host
    gives none.
    """

    def __init__(
        self,
        folder: Path,
        listener: Listener,
        *,
        pallet: Pallet = Pallet(),
        rules: Rules = Rules(),
        options: Options = Options(),
        arm: Arm | Sequence[Arm] = Arm(),
        policy: Policy = Policy(),
        standing: Iterable[Order] = (),
        clock: Callable[[], int] = time.time_ns,
    ) -> None:
        arms = [arm] * options.open_pallets if isinstance(arm, Arm) else arm
        if rules.tipping and arms[0].gripper_length:
            raise InputError("a top-down gripper cannot tip a box: turn tipping off")
        self._listener, self._clock, self.policy = listener, clock, policy
        self._journal = Journal(folder, wait_for_disk=policy.wait_for_disk)
        try:
            self.ledger = Ledger(
                self._journal, pallet, rules=rules, options=options, arms=arms, standing=standing
            )
            self._intake = Intake(self.ledger)
            self.dispatcher = Dispatcher(self.ledger, self._intake, clock)
            self.lookahead = Lookahead(self.ledger, clock)
            self.archive = Archive(self._journal, self.ledger)
            self.archive.tidy(policy)
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        self._journal.close()

    def resume(self) -> None:
        """Go on with what was under way when the cell last stopped."""
        self._follow_up()
        if self.ledger.status.outstanding:
            self._give_out(self.ledger.status.outstanding)

    def configure(self, options: Options, policy: Policy) -> None:
        if options != self.ledger.options:
            self.ledger.set_options(options)
        if policy != self.policy:
            self.policy = policy
            self.dispatcher.try_again()
            self.archive.tidy(policy)
            self._follow_up()

    # Boxes coming in

    def free_ids(self) -> Iterator[str]:
        """For boxes that come with none."""
        names = made_up_ids(self._journal.entries)
        return (name for name in names if not self._intake.whereabouts(name))

    def accept(self, arrival: Arrival) -> None:
        """Put a box at the end of the queue."""
        self._intake.accept(arrival, self.policy)

    def add(self, arrivals: Sequence[Arrival], *, all_or_none: bool = False) -> Receipt:
        """The same for many boxes, and safe to repeat."""
        return self._intake.add(arrivals, self.policy, all_or_none=all_or_none)

    # Deciding

    def resolve(self, question: Question, decision: Decision) -> None:
        """Act on a decision, unless the cell has moved on since the question was asked."""
        result = self.dispatcher.resolve(question, decision, self.policy)
        if isinstance(result, Offer):
            self._give_out(result)
            return
        if result:
            self._listener.rejected(result.arrival, result.reason)
        self._follow_up()

    def _give_out(self, offer: Offer) -> None:
        self._listener.offered(offer)
        if self.policy.auto_confirm:
            self.confirm(offer.box_id, Outcome.PLACED)

    # What happened in the world. Each `begin_` leaves the slow part of its twin to the caller.

    def confirm(
        self, box_id: str, outcome: Outcome, measure: Measure | None = None, *, decision: int = 0
    ) -> str:
        """Say what became of a placement. Returns a warning, or nothing."""
        return at_once(self.begin_confirm(box_id, outcome, measure, decision=decision))

    def begin_confirm(
        self, box_id: str, outcome: Outcome, measure: Measure | None = None, *, decision: int = 0
    ) -> Errand[Placement] | None:
        errand = confirmation(self.ledger, self.policy, box_id, outcome, measure, decision)
        return self._with_follow_up(errand)

    def remove(self, box_id: str, *, withdraw: bool = False) -> None:
        """An operator takes a box off a pallet or out of the queue."""
        at_once(self.begin_remove(box_id, withdraw=withdraw))

    def begin_remove(self, box_id: str, *, withdraw: bool = False) -> Errand[Rules] | None:
        return self._with_follow_up(removal(self.ledger, box_id, withdraw=withdraw))

    def change_pallet(self, pallet_id: str = "", load: Described = (), **how: Any) -> str:
        """A pallet leaves and the next comes, which may be loaded. Returns a warning, if any."""
        return at_once(self.begin_change(pallet_id, lambda: load, **how))

    def begin_change(
        self,
        pallet_id: str,
        describe: Callable[[], Described],
        *,
        withdraw: bool = False,
        station: int = 0,
        replaces: int = 0,
    ) -> Errand[Load]:
        """`describe` is called as a part of the check. `replaces` is the old pallet's number."""
        check_id("pallet_id", pallet_id)
        ledger, policy, where = self.ledger, self.policy, self.ledger.station(station)

        def finish(load: Load) -> str:
            if not has_left(ledger, where, replaces) and not is_repeat(where, pallet_id, load):
                check_change(ledger, self._intake, where, pallet_id, load, withdraw=withdraw)
                self._change(where, pallet_id, load)
            return summary([text for _, text in ledger.warnings(where)])

        return Errand(
            check=lambda: examine(describe(), ledger.pallet, ledger.rules, policy), finish=finish
        )

    def _change(self, station: Station, pallet_id: str = "", load: Load | None = None) -> None:
        deck = self.ledger.next_deck(station.index, pallet_id, load.rules if load else None)
        self._listener.finishing(station)
        self.ledger.change_pallet(deck, load.entries(deck, self._clock()) if load else ())
        self.archive.tidy(self.policy)

    # What a host or an operator wants

    def open_order(self, listing: Listing) -> None:
        self.ledger.orders.open(listing)

    def close_order(self, order_id: str) -> Tally:
        check_id("order_id", order_id)
        self.ledger.orders.close(order_id)
        if self._intake.handed and self._intake.handed.box.order_id == order_id:
            self._intake.forget_handed()
        tally = self.ledger.orders.tally(order_id)
        self._follow_up()
        return tally

    def finish_pallet(self, station: int, number: int = 0) -> None:
        ledger, where = self.ledger, self.ledger.station(station)
        if not has_left(ledger, where, number) and (where.load or ledger.outstanding_at(where)):
            ledger.finish(where, "it was finished on request")
            self._follow_up()

    def set_in_service(self, station: int, in_service: bool) -> str:
        """Returns a warning, or nothing."""
        where = self.ledger.station(station)
        self.ledger.set_in_service(where, in_service)
        self._follow_up()
        if not in_service and (offer := self.ledger.outstanding_at(where)):
            return f"the placement of {offer.box_id!r} is outstanding: the arm may still go there"
        return ""

    def set_paused(self, paused: bool) -> None:
        self.ledger.set_paused(paused)
        if paused:
            self._intake.forget_handed()

    # What follows by itself. It follows from the journal alone, so a restart makes up for it.

    def _follow_up(self) -> None:
        ledger, orders = self.ledger, self.ledger.orders
        closing = [a.id for a in orders.accounts.values() if a.closed and not a.complete]
        for order_id in filterfalse(orders.is_waited_for, closing):
            ledger.complete_order(order_id)
            self.archive.tidy(self.policy)
        for station in ledger.stations if self.policy.auto_change_pallet else ():
            is_free = ledger.is_in_service(station) and not ledger.outstanding_at(station)
            if station.deck.finished and is_free:
                self._change(station)

    def _with_follow_up(self, errand: Errand[Any] | None) -> Errand[Any] | None:
        if errand is None:
            self._follow_up()
            return None

        def finish(finding: object) -> str:
            warning = errand.finish(finding)
            self._follow_up()
            return warning

        return replace(errand, finish=finish)
