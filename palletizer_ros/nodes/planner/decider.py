"""Runs the planner's searches, one at a time: for the next placement, or the one after it."""

from __future__ import annotations

import time
from collections.abc import Callable
from functools import partial
from threading import Event

from ...cell.cell import Cell
from ...cell.deciding import Decision, Question
from ...planning import Put
from .background import Background
from .diagnostics import Diagnostics


class Decider:
    """Calls `changed` after each search. That must call `go_on`, as any change of the cell must."""

    def __init__(
        self,
        cell: Cell,
        background: Background,
        diagnostics: Diagnostics,
        changed: Callable[[], None],
    ) -> None:
        self._cell, self._background = cell, background
        self._diagnostics, self._changed = diagnostics, changed
        self._is_searching = False
        self._ahead: Question | None = None  # that of the running search, if it is made ahead
        self._give_up = Event()

    def go_on(self) -> bool:
        """Use a decision that was made ahead, and begin whichever search is due.

        True if the cell has changed by that.
        """
        if self._is_searching:
            self._review()
            return False
        dispatcher, lookahead = self._cell.dispatcher, self._cell.lookahead
        if question := dispatcher.question():
            foreseen = lookahead.answer_to(question)
            # A pallet that left with the confirmation would never be published with its last box.
            if isinstance(foreseen, Put) and (decision := question.borne_out(foreseen)):
                self._resolve(question, decision, ahead=True)
                self.go_on()
                return True
            # A search that is no longer wanted, as after a change of `effort`, makes way at once.
            search = question.decide_afresh if foreseen else question.decide
            stop = partial(dispatcher.has_outrun, question)
            self._search(partial(search, stop), partial(self._resolve, question))
        elif (question := lookahead.question()) and not lookahead.answer_to(question):
            self._ahead = question
            self._give_up.clear()
            search_ahead = partial(question.decide, self._give_up.is_set)
            self._search(search_ahead, partial(self._record, question))
        return False

    def decide_here(self) -> bool:
        """On the caller's thread. False if no decision can be made now."""
        if self._is_searching or not (question := self._cell.dispatcher.question()):
            return False
        started = time.monotonic()
        self._found(partial(self._resolve, question), started, question.decide())
        return True

    def _review(self) -> None:
        """A search made ahead goes on through the confirmation, if that bears its question out."""
        if self._ahead and not self._give_up.is_set():
            wanted = self._cell.dispatcher.question() or self._cell.lookahead.question()
            if not wanted or wanted.premises != self._ahead.premises:
                self._give_up.set()

    def _search(self, search: Callable[[], Decision], then: Callable[[Decision], None]) -> None:
        self._is_searching = True
        self._background.run(search, partial(self._found, then, time.monotonic()))

    def _found(self, then: Callable[[Decision], None], started: float, decision: Decision) -> None:
        self._is_searching, self._ahead = False, None
        self._diagnostics.searched(time.monotonic() - started)
        then(decision)
        self._changed()

    def _record(self, question: Question, decision: Decision) -> None:
        if not self._give_up.is_set():
            self._cell.lookahead.record(question, decision)

    def _resolve(self, question: Question, decision: Decision, *, ahead: bool = False) -> None:
        if not self._cell.dispatcher.has_outrun(question):
            self._diagnostics.decided(ahead=ahead)
        self._cell.resolve(question, decision)
