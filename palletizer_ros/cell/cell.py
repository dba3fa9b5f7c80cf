"""The planner's side of a cell: boxes queue, one placement is outstanding, nothing is forgotten."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Protocol

from ..model import Arm, Box, InputError, Options, Pallet, Placement, Rules, Unplaced
from ..planning import Palletizer
from .answers import Answer, Outcome, Result, summary
from .archive import archive
from .confirming import Measure, confirmation
from .errands import Errand, at_once, check_id, in_flight
from .identity import id_in_use, mismatch
from .journal import Journal
from .ledger import Ledger
from .loads import Described, Load, examine
from .policy import Policy
from .records import Arrival, Fate, Offer, made_up_ids
from .removing import removal


class Listener(Protocol):
    """Hears what the cell does of its own accord, once that is in the journal."""

    def offered(self, offer: Offer) -> None: ...

    def rejected(self, arrival: Arrival, reason: str) -> None: ...

    def finishing(self) -> None:
        """The pallet is about to be changed."""


@dataclass(frozen=True, kw_only=True)
class Question:
    """A decision to be made. It shares nothing with the cell, so any thread may work on it."""

    palletizer: Palletizer
    boxes: tuple[Box, ...]
    revision: int

    def decide(self, stop: Callable[[], bool] | None = None) -> Placement | Unplaced:
        return self.palletizer.propose(self.boxes, stop=stop)


class Cell:
    """Call it from one thread. After every call, ask for a `question` and `resolve` it.

    A refused call raises InputError or says so in its Answer, and changes nothing. After a
    JournalError the cell must be closed.
    """

    def __init__(
        self,
        folder: Path,
        listener: Listener,
        *,
        pallet: Pallet = Pallet(),
        rules: Rules = Rules(),
        options: Options = Options(),
        arm: Arm = Arm(),
        policy: Policy = Policy(),
        clock: Callable[[], int] = time.time_ns,
    ) -> None:
        if rules.tipping and arm.gripper_length:
            raise InputError("a top-down gripper cannot tip a box: turn tipping off")
        self._listener, self._clock, self.policy = listener, clock, policy
        self._handed: Arrival | None = None  # by `place`; it joins the queue only with a placement
        self._no_room: tuple[Box, int, Answer] | None = None  # the last such box that got none
        self._stuck: tuple[int, int] | None = None  # the revision and the boxes seen when full
        self._holds = 0
        self._journal = Journal(folder, wait_for_disk=policy.wait_for_disk)
        try:
            self.ledger = Ledger(self._journal, pallet, rules=rules, options=options, arm=arm)
            self._archive()
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        self._journal.close()

    def resume(self) -> None:
        """Give out again the placement that was outstanding when the cell last stopped."""
        if self.ledger.status.outstanding:
            self._give_out(self.ledger.status.outstanding)

    def configure(self, options: Options, policy: Policy) -> None:
        if options != self.ledger.palletizer.options:
            self.ledger.set_options(options)
        if policy != self.policy:
            self.policy, self._stuck, self._no_room = policy, None, None
            self._archive()

    # Boxes coming in

    def free_ids(self) -> Iterator[str]:
        """For boxes that come with none."""
        return (name for name in made_up_ids(self._journal.entries) if not self._whereabouts(name))

    def accept(self, arrival: Arrival) -> None:
        """Put a box at the end of the queue."""
        if len(self.ledger.waiting) >= self.policy.max_waiting:
            raise InputError(
                f"the queue is at its limit of {self.policy.max_waiting} (max_waiting)"
            )
        if where := self._whereabouts(arrival.box.id):
            raise InputError(id_in_use(arrival.box.id, f"a box that is {where}"))
        if reason := self.ledger.palletizer.never_fits(arrival.box):
            raise InputError(reason)
        self.ledger.enqueue(arrival)

    def place(self, arrival: Arrival) -> Answer | None:
        """Hand over a box for its placement. None: ask again after the next decision."""
        box, ledger = arrival.box, self.ledger
        stacked = ledger.stacked(box.id)
        known = stacked.offer.arrival if stacked else ledger.waiting.get(box.id)
        if self._handed and self._handed.box.id == box.id:
            known = self._handed
        tolerance = ledger.palletizer.rules.size_tolerance
        if known and (conflict := mismatch(known.box, box, tolerance)):
            return Answer(Result.INVALID, conflict)
        if stacked:
            return Answer(Result.PLACED, offer=stacked.offer, confirmed=True)
        if known:
            return self._turn_of(box.id)
        if reason := ledger.palletizer.never_fits(box):
            return Answer(Result.NEVER_FITS, reason)
        if self._no_room and self._no_room[:2] == (box, ledger.revision):
            return self._no_room[2]
        if self._handed or ledger.waiting:
            return self._turn_of(box.id)
        self._handed = arrival
        return None

    def outstanding(self) -> Answer | None:
        """The placement that awaits its confirmation. None: one is being decided."""
        if self.ledger.status.outstanding:
            return Answer(Result.PLACED, offer=self.ledger.status.outstanding)
        if self.undecided:
            return None
        if self.ledger.status.blocked:
            return Answer(Result.PALLET_FULL, self.ledger.status.blocked)
        return Answer(Result.NO_BOX, "no placement is outstanding and no box waits")

    def _turn_of(self, box_id: str) -> Answer | None:
        """The answer for one box, while boxes wait."""
        answer = self.outstanding()
        if answer is None:
            choices = [box.id for box in self._window()[: self.ledger.palletizer.options.buffer]]
            if box_id in choices:
                return None
            return Answer(Result.BUSY, f"the placement of {choices[0]!r} is being decided")
        if answer.offer and answer.offer.box_id != box_id:
            first = answer.offer.box_id
            return Answer(
                Result.BUSY, f"the placement of {first!r} is outstanding: confirm it first"
            )
        return answer

    def _whereabouts(self, box_id: str) -> str:
        """Empty for an id that is free, as that of a lost or removed box is."""
        if self._is_waiting(box_id):
            return "waiting"
        stacked = self.ledger.stacked(box_id)
        return f"on pallet {stacked.offer.pallet_id!r}" if stacked else ""

    def _is_waiting(self, box_id: str) -> bool:
        return box_id in self.ledger.waiting or bool(self._handed and self._handed.box.id == box_id)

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
        if self.ledger.status.outstanding:
            return False
        seen = len(self._window())
        return seen > 0 and (
            self._handed is not None or self._stuck != (self.ledger.revision, seen)
        )

    def question(self) -> Question | None:
        if self._holds or not self.undecided:
            return None
        ledger = self.ledger
        return Question(
            palletizer=ledger.palletizer.copy(), boxes=self._window(), revision=ledger.revision
        )

    def resolve(self, question: Question, decision: Placement | Unplaced) -> None:
        """Act on a decision, unless the cell has moved on since the question was asked."""
        ledger = self.ledger
        if self._holds or self.has_outrun(question):
            return
        arrival = self._handed or ledger.waiting[decision.box.id]
        if isinstance(decision, Placement):
            offer = Offer(
                arrival=arrival,
                placement=decision,
                pallet_id=ledger.deck.id,
                sequence=len(ledger.load),
                stack_height=ledger.relief.height,
                stamp=self._clock(),
                decision=self._journal.entries + 1,
                underside=ledger.relief.set_down_height(decision, ledger.palletizer.arm),
                warning=ledger.palletizer.doubt_about(decision.box) or "",
            )
            ledger.offer(offer)
            self._handed = None
            self._give_out(offer)
        elif question.boxes == self._window():
            self._find_no_room(arrival, decision.reason)

    def _window(self) -> tuple[Box, ...]:
        if self._handed:
            return (self._handed.box,)
        seen = islice(self.ledger.waiting.values(), self.ledger.palletizer.options.window)
        return tuple(arrival.box for arrival in seen)

    def _give_out(self, offer: Offer) -> None:
        self._listener.offered(offer)
        if self.policy.auto_confirm:
            self.confirm(offer.box_id, Outcome.PLACED)

    def _find_no_room(self, arrival: Arrival, reason: str) -> None:
        ledger = self.ledger
        full = f"{arrival.box.id!r} has no place on this pallet: {reason}"
        if ledger.palletizer.unsafe:
            full += "; the boxes of its load that break a rule may carry nothing"
        if self._handed and not (ledger.load and self.policy.auto_change_pallet):
            answer = Answer(Result.NEVER_FITS, reason)
            if ledger.load or ledger.status.unreachable:
                answer = Answer(Result.PALLET_FULL, full)
                ledger.block(full)
            self._handed, self._no_room = None, (arrival.box, ledger.revision, answer)
        elif not ledger.load:
            # Another empty pallet would not help, and the line must go on.
            ledger.drop(arrival.box.id, Fate.REMOVED)
            ledger.forget_unreachable()
            self._listener.rejected(arrival, f"it has no place on an empty pallet: {reason}")
        else:
            if not self._handed:
                ledger.block(full)
                self._stuck = (ledger.revision, len(self._window()))
            if self.policy.auto_change_pallet:
                self.change_pallet()

    # What happened in the world. Each `begin_` leaves the slow part of its twin to the caller.

    def confirm(
        self, box_id: str, outcome: Outcome, measure: Measure | None = None, *, decision: int = 0
    ) -> str:
        """Say what became of a placement. Returns a warning, or nothing."""
        return at_once(self.begin_confirm(box_id, outcome, measure, decision=decision))

    def begin_confirm(
        self, box_id: str, outcome: Outcome, measure: Measure | None = None, *, decision: int = 0
    ) -> Errand[Placement] | None:
        return confirmation(self.ledger, self.policy, box_id, outcome, measure, decision)

    def remove(self, box_id: str, *, withdraw: bool = False) -> None:
        """An operator takes a box off the pallet or out of the queue."""
        at_once(self.begin_remove(box_id, withdraw=withdraw))

    def begin_remove(self, box_id: str, *, withdraw: bool = False) -> Errand[Rules] | None:
        return removal(self.ledger, box_id, withdraw=withdraw)

    def change_pallet(
        self, pallet_id: str = "", load: Described = (), *, withdraw: bool = False
    ) -> str:
        """Finish the pallet and begin the next, which may be loaded. Returns a warning, if any."""
        return at_once(self.begin_change(pallet_id, lambda: load, withdraw=withdraw))

    def begin_change(
        self, pallet_id: str, describe: Callable[[], Described], *, withdraw: bool = False
    ) -> Errand[Load]:
        """`describe` is called as a part of the check."""
        check_id("pallet_id", pallet_id)
        pallet, rules = self.ledger.palletizer.pallet, self.ledger.palletizer.rules
        policy = self.policy
        return Errand(
            check=lambda: examine(describe(), pallet, rules, policy),
            finish=lambda load: self._take_over(pallet_id, load, withdraw=withdraw),
        )

    def _take_over(self, pallet_id: str, load: Load, *, withdraw: bool) -> str:
        ledger = self.ledger
        for box_id in load.arrivals:
            if self._is_waiting(box_id):
                raise InputError(id_in_use(box_id, "a box that is waiting"))
        if ledger.deck.named and pallet_id == ledger.deck.id:
            if load.stack.placements == ledger.palletizer.placements:
                return summary(ledger.warnings)  # the same request again
            if ledger.load:
                raise InputError(f"pallet {pallet_id!r} is in the cell: give the next another id")
        if ledger.status.outstanding and not withdraw:
            raise in_flight(ledger.status.outstanding)
        deck = ledger.next_deck(pallet_id, load.rules)
        self._listener.finishing()
        ledger.change_pallet(deck, load.entries(deck.id, self._clock()))
        self._archive()
        return summary(ledger.warnings)

    def _archive(self) -> None:
        self.archive_failure = archive(self._journal, self.ledger.deck, self.policy)
