"""The next decision, made while a placement is outstanding.

Nothing here is in the journal. It only saves time: a decision is used if the cell comes to ask the
very question that it answers, and is the one that a search would then have found.
"""

from __future__ import annotations

from collections.abc import Callable
from copy import copy
from dataclasses import dataclass, replace
from itertools import islice

from ..model import Box
from ..planning import Put
from .deciding import Decision, Question, offer_of
from .ledger import Ledger
from .records import Offer


@dataclass(frozen=True)
class _Expected:
    after: Offer
    put: Put
    offer: Offer


class Lookahead:
    def __init__(self, ledger: Ledger, clock: Callable[[], int]) -> None:
        self._ledger, self._clock = ledger, clock
        self._asked: Question | None = None
        self._answered: tuple[Question, Decision] | None = None
        self._expected: _Expected | None = None

    def question(self) -> Question | None:
        """The one that will come if the outstanding box is confirmed as planned."""
        ledger = self._ledger
        offer = ledger.status.outstanding
        if not offer or ledger.status.paused or not (boxes := self._window_after(offer)):
            return None
        asked = self._asked
        if not asked or (asked.revision, asked.boxes) != (ledger.revision, boxes):
            asked = self._asked = Question.after(offer, boxes, ledger)
        return asked

    def answer_to(self, question: Question) -> Decision | None:
        if self._answered and self._answered[0].premises == question.premises:
            return self._answered[1]
        return None

    def record(self, question: Question, decision: Decision) -> None:
        """The search must have run to its end."""
        self._answered = (question, decision)

    def expected(self) -> Offer | None:
        """The placement that is likely to come next.

        It stands while it is decided again, as for a box that has come into sight: the answer is
        often the same.
        """
        question, outstanding = self.question(), self._ledger.status.outstanding
        if not (question and outstanding):
            return None
        decision, last = self.answer_to(question), self._expected
        is_current = last is not None and last.after is outstanding
        if isinstance(decision, Put) and not (last and is_current and last.put is decision):
            last = _Expected(outstanding, decision, self._offer(outstanding, decision))
        elif not is_current or (decision and not isinstance(decision, Put)):
            last = None
        self._expected = last
        return last.offer if last and self._is_possible(last.offer) else None

    def _offer(self, after: Offer, put: Put) -> Offer:
        station = self._ledger.stations[put.station]
        relief, sequence = copy(station.relief), len(station.load)
        if station.index == after.station:
            relief.add(after.placement)
            sequence += 1
        offer = offer_of(self._ledger.waiting[put.placement.box.id], put, station, relief)
        return replace(offer, sequence=sequence, stamp=self._clock())

    def _is_possible(self, offer: Offer) -> bool:
        ledger, station = self._ledger, self._ledger.stations[offer.station]
        is_open = ledger.takes_boxes(station) and station.deck.id == offer.pallet_id
        return is_open and offer.box_id in ledger.waiting

    def _window_after(self, offer: Offer) -> tuple[Box, ...]:
        waiting = self._ledger.waiting
        others = (arrival.box for name, arrival in waiting.items() if name != offer.box_id)
        return tuple(islice(others, self._ledger.options.window))
