"""The planner's side of a cell: boxes queue, one placement is outstanding, nothing is forgotten."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import filterfalse, islice
from pathlib import Path
from typing import Any, Protocol

from ..model import Arm, Box, InputError, Options, Order, Pallet, Placement, Rules, Tally, Unplaced
from ..planning import Close, Put, Wait
from .answers import Answer, Cause, Outcome, RefusedBoxError, Result, summary
from .archive import Archive
from .changing import check_change, has_left, is_repeat
from .confirming import Measure, confirmation
from .deciding import Decision, Question, holdup_for, no_room
from .errands import Errand, at_once, check_id
from .intake import Intake, Receipt
from .journal import Journal
from .ledger import Ledger
from .listings import Listing
from .loads import Described, Load, examine
from .policy import Policy
from .records import Arrival, Holdup, Offer, made_up_ids
from .removing import removal
from .station import Station

_PAUSED = Answer(Result.BUSY, "the cell is paused")


class Listener(Protocol):
    """Hears what the cell does of its own accord, once that is in the journal."""

    def offered(self, offer: Offer) -> None: ...

    def rejected(self, arrival: Arrival, reason: str) -> None: ...

    def finishing(self, station: Station) -> None:
        """Its pallet is about to be changed."""


class Cell:
    """Call it from one thread. After every call, ask for a `question` and `resolve` it.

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
        self._no_room: tuple[Box, int, Answer] | None = None  # the last handed box that got none
        self._stuck: tuple[int, int] | None = None  # the revision and the boxes seen when held up
        self._holds = 0
        self._journal = Journal(folder, wait_for_disk=policy.wait_for_disk)
        try:
            self.ledger = Ledger(
                self._journal, pallet, rules=rules, options=options, arms=arms, standing=standing
            )
            self._intake = Intake(self.ledger)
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
            self.policy, self._stuck, self._no_room = policy, None, None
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

    def place(self, arrival: Arrival) -> Answer | None:
        """Hand over a box for its placement. None: ask again after the next decision."""
        box, ledger, intake = arrival.box, self.ledger, self._intake
        try:
            if intake.is_known(box):
                if stacked := ledger.stacked(box.id):
                    return Answer(Result.PLACED, offer=stacked.offer, confirmed=True)
                return self._turn_of(box.id)
            intake.check_new(box)
        except RefusedBoxError as refusal:
            never_fits = refusal.cause is Cause.NEVER_FITS
            return Answer(Result.NEVER_FITS if never_fits else Result.INVALID, str(refusal))
        if self._no_room and self._no_room[:2] == (box, ledger.revision):
            return self._no_room[2]
        if intake.handed or ledger.waiting:
            return self._turn_of(box.id)
        if ledger.status.paused:
            return _PAUSED
        intake.handed = arrival
        return None

    def outstanding(self) -> Answer | None:
        """The placement that awaits its confirmation. None: one is being decided."""
        status = self.ledger.status
        if status.outstanding:
            return Answer(Result.PLACED, offer=status.outstanding)
        if self.undecided:
            return None
        if status.paused and self.ledger.waiting:
            return _PAUSED
        if status.holdup:
            return _answer_to(status.holdup)
        return Answer(Result.NO_BOX, "no placement is outstanding and no box waits")

    def _turn_of(self, box_id: str) -> Answer | None:
        """The answer for one box, while boxes wait."""
        answer = self.outstanding()
        if answer is None:
            choices = [box.id for box in self._window()[: self.ledger.options.buffer]]
            if box_id in choices:
                return None
            return Answer(Result.BUSY, f"the placement of {choices[0]!r} is being decided")
        if answer.offer and answer.offer.box_id != box_id:
            first = answer.offer.box_id
            return Answer(
                Result.BUSY, f"the placement of {first!r} is outstanding: confirm it first"
            )
        return answer

    # Deciding

    @contextmanager
    def held(self) -> Iterator[None]:
        """Decide nothing: while an errand is checked, the record is behind the real pallet."""
        self._holds += 1
        try:
            yield
        finally:
            self._holds -= 1

    def has_outrun(self, question: Question) -> bool:
        """Whether its decision would be worthless. Any thread may ask."""
        return question.revision != self.ledger.revision

    @property
    def undecided(self) -> bool:
        if self.ledger.status.outstanding or self.ledger.status.paused:
            return False
        seen = len(self._window())
        return seen > 0 and (
            self._intake.handed is not None or self._stuck != (self.ledger.revision, seen)
        )

    def question(self) -> Question | None:
        if self._holds or not self.undecided:
            return None
        return Question.about(self._window(), self.ledger)

    def resolve(self, question: Question, decision: Decision) -> None:
        """Act on a decision, unless the cell has moved on since the question was asked."""
        if self._holds or self.has_outrun(question):
            return
        if isinstance(decision, Put):
            self._offer(self.ledger.stations[decision.station], decision.placement)
        elif question.boxes == self._window():
            self._find_no_room(decision)

    def _window(self) -> tuple[Box, ...]:
        if self._intake.handed:
            return (self._intake.handed.box,)
        seen = islice(self.ledger.waiting.values(), self.ledger.options.window)
        return tuple(arrival.box for arrival in seen)

    def _offer(self, station: Station, placement: Placement) -> None:
        arrival = self._intake.waiting(placement.box.id)
        if arrival is None or self._intake.handed not in (None, arrival):
            return  # a box has been handed over meanwhile, and comes first
        offer = Offer(
            arrival=arrival,
            placement=placement,
            station=station.index,
            pallet_id=station.deck.id,
            sequence=len(station.load),
            stack_height=station.relief.height,
            stamp=self._clock(),
            decision=self._journal.entries + 1,
            underside=station.relief.set_down_height(placement, station.palletizer.arm),
            warning=station.palletizer.doubt_about(placement.box) or "",
        )
        self.ledger.offer(offer)
        self._intake.handed = None
        self._give_out(offer)

    def _give_out(self, offer: Offer) -> None:
        self._listener.offered(offer)
        if self.policy.auto_confirm:
            self.confirm(offer.box_id, Outcome.PLACED)

    def _find_no_room(self, decision: Close | Wait | Unplaced) -> None:
        ledger, holdup = self.ledger, holdup_for(decision, self.ledger)
        if holdup is None:
            self._turn_away(decision.box, decision.reason)
            return
        station = ledger.stations[holdup.station or 0]
        if holdup.needs_a_pallet and self.policy.auto_change_pallet:
            ledger.finish(station, holdup.reason)
            self._follow_up()
        elif isinstance(decision, Close) and len(ledger.stations) > 1 and not station.deck.finished:
            # The arm works on while this pallet is taken away, so it must stay away for good.
            ledger.finish(station, holdup.reason)
        else:
            ledger.hold_up(holdup)
            if self._intake.handed:
                self._answer_handed(decision.box, _answer_to(holdup))
            else:
                self._stuck = (ledger.revision, len(self._window()))

    def _turn_away(self, box: Box, rule: str) -> None:
        """Another empty pallet would not help, and the line must go on."""
        ledger = self.ledger
        if not self._intake.handed:
            arrival = ledger.waiting[box.id]
            ledger.reject(box.id)
            self._listener.rejected(arrival, f"it has no place on an empty pallet: {rule}")
            self._follow_up()
        elif station := next((each for each in ledger.stations if each.deck.unreachable), None):
            holdup = Holdup(
                cause=Holdup.CHANGE_PALLET,
                reason=no_room(box, station, rule),
                station=station.index,
                box_id=box.id,
                order_id=box.order_id,
            )
            ledger.hold_up(holdup)
            self._answer_handed(box, _answer_to(holdup))
        else:
            self._answer_handed(box, Answer(Result.NEVER_FITS, rule))

    def _answer_handed(self, box: Box, answer: Answer) -> None:
        handed, self._intake.handed = self._intake.handed, None
        self._no_room = (handed.box if handed else box, self.ledger.revision, answer)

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


def _answer_to(holdup: Holdup) -> Answer:
    result = Result.PALLET_FULL if holdup.needs_a_pallet else Result.BUSY
    return Answer(result, holdup.reason, station=holdup.station or 0)
