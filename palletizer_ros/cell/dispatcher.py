"""Which box is decided next, what a decision leads to, and what a caller is told meanwhile."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import islice

from ..model import Box, Unplaced
from ..planning import Close, Put, Wait
from .answers import Answer, Cause, RefusedBoxError, Result
from .deciding import Decision, Question, holdup_for, no_room, offer_of, passed_over
from .intake import Intake
from .ledger import Ledger
from .policy import Policy
from .records import Arrival, Holdup, Offer

_PAUSED = Answer(Result.BUSY, "the cell is paused")


@dataclass(frozen=True)
class Rejected:
    """A waiting box that has been dropped from the queue."""

    arrival: Arrival
    reason: str


class Dispatcher:
    def __init__(self, ledger: Ledger, intake: Intake, clock: Callable[[], int]) -> None:
        self._ledger, self._intake, self._clock = ledger, intake, clock
        self._no_room: tuple[Box, int, Answer] | None = None  # the last handed box that got none
        self._stuck: tuple[int, int] | None = None  # the revision and the boxes seen when held up
        self._holds = 0

    # Answering

    def place(self, arrival: Arrival) -> Answer | None:
        """Hand over a box for its placement. None: ask again after the next decision."""
        box, ledger, intake = arrival.box, self._ledger, self._intake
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
        status = self._ledger.status
        if status.outstanding:
            return Answer(Result.PLACED, offer=status.outstanding)
        if self.undecided:
            return None
        if status.paused and self._ledger.waiting:
            return _PAUSED
        if status.holdup:
            return _answer_to(status.holdup)
        return Answer(Result.NO_BOX, "no placement is outstanding and no box waits")

    def _turn_of(self, box_id: str) -> Answer | None:
        """The answer for one box, while boxes wait."""
        answer = self.outstanding()
        if answer is None:
            choices = [box.id for box in self._window()[: self._ledger.options.buffer]]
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
        return question.revision != self._ledger.revision

    @property
    def undecided(self) -> bool:
        if self._ledger.status.outstanding or self._ledger.status.paused:
            return False
        seen = len(self._window())
        return seen > 0 and (
            self._intake.handed is not None or self._stuck != (self._ledger.revision, seen)
        )

    def question(self) -> Question | None:
        if self._holds or not self.undecided:
            return None
        return Question.about(self._window(), self._ledger)

    def try_again(self) -> None:
        """Forget that the boxes in sight found no place."""
        self._stuck = self._no_room = None

    def resolve(
        self, question: Question, decision: Decision, policy: Policy
    ) -> Offer | Rejected | None:
        """Record what follows from a decision. Returns what the world must be told, if anything."""
        if self._holds or self.has_outrun(question):
            return None
        if isinstance(decision, Put):
            return self._offer(decision, policy)
        if question.boxes != self._window():
            return None
        if holdup := holdup_for(decision, self._ledger):
            self._hold_up(decision, holdup, policy)
            return None
        return self._turn_away(decision.box, decision.reason)

    def _window(self) -> tuple[Box, ...]:
        if self._intake.handed:
            return (self._intake.handed.box,)
        seen = islice(self._ledger.waiting.values(), self._ledger.options.window)
        return tuple(arrival.box for arrival in seen)

    def _offer(self, put: Put, policy: Policy) -> Offer | None:
        arrival = self._intake.waiting(put.placement.box.id)
        if arrival is None or self._intake.handed not in (None, arrival):
            return None  # a box has been handed over meanwhile, and comes first
        station = self._ledger.stations[put.station]
        offer = offer_of(arrival, put, station, station.relief)
        offer = replace(offer, stamp=self._clock(), decision=self._ledger.next_decision)
        self._ledger.offer(offer, passed_over=passed_over(put, self._ledger, policy))
        self._intake.handed = None
        return offer

    def _hold_up(self, decision: Close | Wait | Unplaced, holdup: Holdup, policy: Policy) -> None:
        ledger = self._ledger
        station = ledger.stations[holdup.station or 0]
        # With several stations the arm works on while a pallet is taken away, so it must stay away.
        is_final = isinstance(decision, Close) and len(ledger.stations) > 1
        may_finish = holdup.needs_a_pallet and not station.deck.finished
        if may_finish and (is_final or policy.auto_change_pallet):
            ledger.finish(station, holdup.reason)
            return
        ledger.hold_up(holdup)
        if self._intake.handed:
            self._answer_handed(self._intake.handed, _answer_to(holdup))
        else:
            self._stuck = (ledger.revision, len(self._window()))

    def _turn_away(self, box: Box, rule: str) -> Rejected | None:
        """Another empty pallet would not help, and the line must go on."""
        ledger, handed = self._ledger, self._intake.handed
        if not handed:
            arrival = ledger.waiting[box.id]
            ledger.reject(box.id)
            misfit = ledger.stations[0].palletizer.never_fits(box)
            return Rejected(arrival, misfit or f"it has no place on an empty pallet: {rule}")
        answer = Answer(Result.NEVER_FITS, rule)
        if station := next((each for each in ledger.stations if each.deck.unreachable), None):
            holdup = Holdup.of(
                box, Holdup.CHANGE_PALLET, station.index, no_room(box, station, rule)
            )
            ledger.hold_up(holdup)
            answer = _answer_to(holdup)
        self._answer_handed(handed, answer)
        return None

    def _answer_handed(self, handed: Arrival, answer: Answer) -> None:
        self._intake.handed, self._no_room = None, (handed.box, self._ledger.revision, answer)


def _answer_to(holdup: Holdup) -> Answer:
    result = Result.PALLET_FULL if holdup.needs_a_pallet else Result.BUSY
    return Answer(result, holdup.reason, station=holdup.station or 0)
