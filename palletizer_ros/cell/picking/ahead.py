"""Plans the next box on a thread of its own, while the arm carries this one."""

from __future__ import annotations

import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from threading import Event, Lock
from typing import Any, Generic, TypeVar

from .backend import Attempt, FluentBackend, NoPathError, StageError

Target = TypeVar("Target")

_SETTLE = 0.02  # s; boxes that come to rest together are reported one by one, and need one plan


@dataclass(frozen=True)
class Prepared(Generic[Target]):
    """A plan made ahead."""

    target: Target
    plan: Any
    attempts: int
    planning_time: float  # s


class Ahead(Generic[Target]):
    """`expect`, `interrupt` and `heading_for` never wait, and are for any thread. The rest is for
    the one that runs the stages.

    `serves` says whether a plan for its first target will do for the second.
    """

    def __init__(
        self,
        backend: FluentBackend[Target, Any],
        serves: Callable[[Target, Target], bool],
        *,
        attempts: int,
    ) -> None:
        self._backend, self._serves = backend, serves
        self._attempts = attempts
        self._threads = ThreadPoolExecutor(max_workers=2)  # one plans, and one may have to halt
        self._lock = Lock()
        self._work: Future[None] | None = None
        self._halting: Future[None] | None = None
        self._is_open = self._is_planning = False  # open: from the grip to the release
        self._expected: Target | None = None
        self._tried: Target | None = None
        self._prepared: Prepared[Target] | None = None
        self._begun: Prepared[Target] | None = None  # a plan that ends later cannot replace it
        self.heading_for: Target | None = None  # the box that the arm runs on to, unconfirmed
        self._has_left_the_stack = self._is_interrupted = False

    @property
    def is_pending(self) -> bool:
        """Whether there is a plan, or one in the making, that has not been taken or dropped."""
        return self._is_planning or self._prepared is not None

    def expect(self, target: Target | None) -> None:
        """Say which box is likely to be next. None: none is, or it does not rest yet."""
        with self._lock:
            self._expected = target
            self._plan_if_due()

    def begin(self) -> None:
        """A box has been gripped."""
        with self._lock:
            self._is_open, self._tried = True, None
            self._plan_if_due()

    def lead_on(self, cancel: Event) -> bool:
        """Retreat into the next approach. False if the caller must make a plain retreat.

        It does not wait for a plan, since the tool is in the stack.
        """
        with self._lock:
            self._is_open = False
            prepared, target = self._prepared, self._expected
            if not (prepared and target and self._serves(prepared.target, target)):
                return False
            self.heading_for, self._begun = target, prepared
            self._has_left_the_stack = self._is_interrupted = False
        try:
            self._backend.retreat_into(prepared.plan, target, cancel)
        except StageError:
            self._halt()
            self.drop()
            if cancel.is_set():
                raise
            return False
        with self._lock:
            self._has_left_the_stack = True
            self._halt_if_due()
        return True

    def interrupt(self) -> None:
        """Stop running on to the next box, as soon as the tool is out of the stack."""
        with self._lock:
            self._is_interrupted = True
            self._halt_if_due()

    def adopt(self, target: Target) -> Prepared[Target] | None:
        """Make the plan the one in hand, if it serves. If not, the arm is brought to rest."""
        prepared, ran_on = self._take()
        if prepared and self._serves(prepared.target, target):
            with suppress(NoPathError):
                if self._backend.adopt(prepared.plan, target):
                    return prepared
        if ran_on:
            self._backend.halt()
        return None

    def drop(self) -> None:
        """Forget the plan, and bring the arm to rest if it runs on."""
        self.interrupt()
        self._take()

    def close(self) -> None:
        self._threads.shutdown()

    def _take(self) -> tuple[Prepared[Target] | None, bool]:
        """The plan, once the other threads are done, and whether the arm was sent on."""
        with self._lock:
            self._is_open = False
        work, self._work = self._work, None
        if work:
            work.result()
        with self._lock:
            begun, prepared, halting = self._begun, self._prepared, self._halting
            self._begun = self._prepared = self.heading_for = self._halting = None
        if halting:
            halting.result()
            return None, True
        return begun or prepared, begun is not None

    # With the lock held

    def _halt_if_due(self) -> None:
        runs_on = self.heading_for is not None and self._has_left_the_stack
        if runs_on and self._is_interrupted and not self._halting:
            self._halting = self._threads.submit(self._halt)

    def _plan_if_due(self) -> None:
        if not self._is_planning and self._is_due():
            self._is_planning = True
            self._work = self._threads.submit(self._plan_while_due)

    def _is_due(self) -> bool:
        return self._is_open and self._expected is not None and self._expected != self._tried

    # Without it

    def _halt(self) -> None:
        with suppress(StageError):  # whatever the arm is asked to do next will find the fault
            self._backend.halt()

    def _plan_while_due(self) -> None:
        while True:
            time.sleep(_SETTLE)
            with self._lock:
                target = self._expected
                if target is None or not self._is_due():
                    self._is_planning = False
                    return
                self._tried = target
            # A failure is not for us to report: the box will be planned again when its turn comes.
            with suppress(StageError):
                self._plan(target)

    def _plan(self, target: Target) -> None:
        started = time.monotonic()
        for number in range(self._attempts):
            with suppress(NoPathError):
                plan = self._backend.plan_ahead(target, Attempt(number))
                self._prepared = Prepared(target, plan, number + 1, time.monotonic() - started)
                return
            if not self._is_open or self._expected != target:
                return
