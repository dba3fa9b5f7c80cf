"""The planner's side of a cell: boxes queue, one placement is outstanding, nothing is forgotten."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path
from typing import Protocol

from ..model import (
    MAX_ID_LENGTH,
    Arm,
    Box,
    InputError,
    Options,
    Pallet,
    Placement,
    Rules,
    Stack,
    Unplaced,
)
from ..model.plan import check_unique_ids
from ..planning import Palletizer
from .answers import Answer, Outcome, Result
from .archive import archive
from .journal import Journal
from .ledger import Ledger
from .loads import arrange, rules_kept
from .measuring import Measurement, adopt, faults_of
from .policy import Policy
from .records import Arrival, Fate, Offer, Stacked, made_up_ids, offers_for

Measure = Callable[[Box], Measurement]  # which way round a box lies depends on its edges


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

    def decide(self) -> Placement | Unplaced:
        return self.palletizer.propose(self.boxes)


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
            raise InputError(f"the id {arrival.box.id!r} is already used by a box that is {where}")
        if reason := self.ledger.palletizer.never_fits(arrival.box):
            raise InputError(reason)
        self.ledger.enqueue(arrival)

    def place(self, arrival: Arrival) -> Answer | None:
        """Hand over a box for its placement. None: ask again after the next decision."""
        box, ledger = arrival.box, self.ledger
        stacked = self._journal.stacked(box.id)
        known = stacked.offer.arrival if stacked else ledger.waiting.get(box.id)
        if self._handed and self._handed.box.id == box.id:
            known = self._handed
        if known and known.box.size != box.size:
            size = "x".join(map(str, known.box.size))
            return Answer(Result.INVALID, f"the id {box.id!r} is already used by a {size} mm box")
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
        if box_id in self.ledger.waiting or (self._handed and self._handed.box.id == box_id):
            return "waiting"
        stacked = self._journal.stacked(box_id)
        return f"on pallet {stacked.offer.pallet_id!r}" if stacked else ""

    # Deciding

    @property
    def undecided(self) -> bool:
        if self.ledger.status.outstanding:
            return False
        seen = len(self._window())
        return seen > 0 and (
            self._handed is not None or self._stuck != (self.ledger.revision, seen)
        )

    def question(self) -> Question | None:
        if not self.undecided:
            return None
        ledger = self.ledger
        return Question(
            palletizer=ledger.palletizer.copy(), boxes=self._window(), revision=ledger.revision
        )

    def resolve(self, question: Question, decision: Placement | Unplaced) -> None:
        """Act on a decision, unless the cell has moved on since the question was asked."""
        ledger = self.ledger
        if question.revision != ledger.revision:
            return
        arrival = self._handed or ledger.waiting[decision.box.id]
        if isinstance(decision, Placement):
            offer = Offer(
                arrival=arrival,
                placement=decision,
                pallet_id=ledger.deck.id,
                sequence=len(ledger.load),
                stack_height=ledger.palletizer.stack.height,
                stamp=self._clock(),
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
        if self._handed and not (ledger.load and self.policy.auto_change_pallet):
            answer = Answer(Result.PALLET_FULL, full)
            if not ledger.load and not ledger.status.unreachable:
                answer = Answer(Result.NEVER_FITS, reason)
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

    # What happened in the world

    def confirm(self, box_id: str, outcome: Outcome, measure: Measure | None = None) -> None:
        ledger, offer = self.ledger, self.ledger.status.outstanding
        if outcome is Outcome.LOST and box_id in ledger.waiting:
            ledger.drop(box_id, Fate.LOST)
        elif offer is None or offer.box_id != box_id:
            self._confirm_again(box_id, outcome)
        elif outcome is Outcome.PLACED:
            placement = offer.placement
            if measure:
                placement = adopt(measure(placement.box), placement, ledger.palletizer, self.policy)
            ledger.stack(Stacked(offer=offer, placement=placement))
        else:
            ledger.hand_back(offer, unreachable=outcome is Outcome.UNREACHABLE)

    def _confirm_again(self, box_id: str, outcome: Outcome) -> None:
        """Succeeds if this is what the cell already believes."""
        _check_id("box_id", box_id)
        if box_id in self.ledger.waiting:
            if outcome is not Outcome.PLACED and box_id == self.ledger.status.returned:
                return
            raise InputError(f"{box_id!r} is waiting, and has no outstanding placement")
        if fate := self._journal.fate(box_id):
            if outcome is not Outcome.LOST:
                raise InputError(f"{box_id!r} was {fate.value}, and has no outstanding placement")
        elif self._journal.stacked(box_id) is None:
            raise InputError(f"no box has the id {box_id!r}")
        elif outcome is not Outcome.PLACED:
            raise InputError(f"{box_id!r} is confirmed as placed; remove_box takes it off")

    def remove(self, box_id: str, *, withdraw: bool = False) -> None:
        """An operator takes a box off the pallet or out of the queue."""
        _check_id("box_id", box_id)
        ledger, offer = self.ledger, self.ledger.status.outstanding
        if box_id in ledger.waiting:
            if offer and offer.box_id == box_id and not withdraw:
                raise _in_flight(offer)
            ledger.drop(box_id, Fate.REMOVED)
        elif any(entry.offer.box_id == box_id for entry in ledger.load):
            trial = ledger.palletizer.copy()
            trial.remove(box_id)
            try:
                rules = rules_kept(
                    replace(trial.stack, pallet=ledger.deck.pallet), ledger.deck.rules
                )
            except InputError as error:
                raise InputError(f"without {box_id!r}, {error}") from None
            if offer and not withdraw and faults_of(trial.stack, offer.placement, trial.rules):
                raise _in_flight(offer)
            ledger.take_off(box_id, rules, withdraw=withdraw)
        elif self._journal.fate(box_id) is None:
            raise InputError(f"no box with the id {box_id!r} is on the pallet or waiting")

    def change_pallet(
        self,
        pallet_id: str = "",
        load: Sequence[tuple[Arrival, Measurement]] = (),
        *,
        withdraw: bool = False,
    ) -> None:
        """Finish the pallet and begin the next, which may carry a load already."""
        ledger = self.ledger
        _check_id("pallet_id", pallet_id)
        stack, rules = self._take_over(load)
        if ledger.deck.named and pallet_id == ledger.deck.id:
            if stack.placements == ledger.palletizer.placements:
                return  # the same request again
            if ledger.load:
                raise InputError(f"pallet {pallet_id!r} is in the cell: give the next another id")
        if ledger.status.outstanding and not withdraw:
            raise _in_flight(ledger.status.outstanding)
        deck = ledger.next_deck(pallet_id, rules)
        arrivals = {arrival.box.id: arrival for arrival, _ in load}
        offers = offers_for(stack, arrivals, deck.id, self._clock())
        self._listener.finishing()
        ledger.change_pallet(
            deck, [Stacked(offer=each, placement=each.placement) for each in offers]
        )
        self._archive()

    def _take_over(self, load: Sequence[tuple[Arrival, Measurement]]) -> tuple[Stack, Rules]:
        boxes = [(arrival.box, measured) for arrival, measured in load]
        check_unique_ids(box for box, _ in boxes)
        for box, _ in boxes:
            if self._whereabouts(box.id) == "waiting":
                raise InputError(f"the id {box.id!r} is already used by a box that is waiting")
        palletizer = self.ledger.palletizer
        return arrange(boxes, palletizer.pallet, palletizer.rules, self.policy)

    def _archive(self) -> None:
        self.archive_failure = archive(self._journal, self.ledger.deck, self.policy)


def _check_id(name: str, text: str) -> None:
    if len(text) > MAX_ID_LENGTH:
        raise InputError(f"{name} has {len(text)} characters; the limit is {MAX_ID_LENGTH}")


def _in_flight(offer: Offer) -> InputError:
    return InputError(
        f"the placement of {offer.box_id!r} is outstanding: confirm it first, "
        "or stop the arm and set withdraw"
    )
