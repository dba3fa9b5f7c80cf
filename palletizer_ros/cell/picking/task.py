"""One pick and place, and what each failure means for the box."""

from __future__ import annotations

import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from threading import Event
from typing import Generic, TypeVar

from ...model import InputError
from .ahead import Ahead
from .backend import Attempt, Backend, BoxDroppedError, FluentBackend, NoPathError, StageError
from .logbook import Entry, Logbook, Whereabouts
from .stages import Job, Outcome, Report, Stage

Target = TypeVar("Target")

# No path for one of these is the placement's fault; for the others, the pick's.
_AT_THE_PALLET = (Stage.CARRY, Stage.LOWER, Stage.RETREAT)


@dataclass
class _Progress:
    """How far one pick and place has come."""

    cancel: Event
    on_stage: Callable[[Stage], None]
    stage: Stage = Stage.PLAN
    outcome: Outcome = Outcome.RETURNED  # if it were to end now
    has_path: bool = False
    attempts: int = 0
    planning_time: float = 0.0  # s
    planned_ahead: bool = False
    blended: bool = False

    def enter(self, stage: Stage) -> None:
        self.stage = stage
        if self.cancel.is_set():
            raise StageError("cancelled")
        self.on_stage(stage)


class Picker(Generic[Target]):
    """Runs the stages on a backend. The whole path is planned before the arm moves, so a place
    that cannot be reached is found while the box is still on the conveyor.

    With `ahead`, the arm may be on its way to the next box when `run` returns. Run that box next,
    or call `come_to_rest`.
    """

    def __init__(
        self,
        backend: Backend[Target],
        logbook: Logbook,
        *,
        attempts: int = 4,
        ahead: Ahead[Target] | None = None,
    ) -> None:
        if attempts < 1:
            raise InputError(f"planning needs at least 1 attempt, not {attempts}")
        self._backend = backend
        self._logbook = logbook
        self._attempts = attempts
        self._ahead = ahead

    @property
    def in_hand(self) -> Job | None:
        """The job whose box may be in the gripper, from this run or one before a restart."""
        entry = self._logbook.entry
        return entry.job if entry and entry.whereabouts is Whereabouts.IN_HAND else None

    @property
    def unsettled(self) -> Job | None:
        """The job whose box has left the pick station without the planner being told."""
        return self._logbook.entry.job if self._logbook.entry else None

    def run(
        self,
        job: Job,
        target: Target,
        *,
        cancel: Event,
        on_stage: Callable[[Stage], None] = lambda stage: None,
    ) -> Report:
        """Place a box. Until `settle`, the same job is reported again and never repeated."""
        if held := self.in_hand:
            reason = f"box {held.box_id!r} may still be in the gripper"
            return Report(outcome=Outcome.STOPPED, stage=Stage.PLAN, reason=reason)
        progress = _Progress(cancel, on_stage)
        reason = ""
        try:
            if self._logbook.entry == Entry(job, Whereabouts.RELEASED):
                progress.outcome = Outcome.PLACED
            else:
                self._plan(target, progress)
                progress.has_path = True
                self._pick(job, progress)
                self._place(job, progress)
            self._retreat(progress)
            progress.enter(Stage.LOCATE)
            self._backend.locate(target)
        except BoxDroppedError as error:
            progress.outcome, reason = Outcome.LOST, str(error)
        except (StageError, OSError) as error:
            reason = str(error)
        if reason:
            self.come_to_rest()
        return Report(
            outcome=progress.outcome,
            stage=progress.stage,
            reason=reason,
            has_path=progress.has_path,
            attempts=progress.attempts,
            planning_time=progress.planning_time,
            planned_ahead=progress.planned_ahead,
            blended=progress.blended,
        )

    def come_to_rest(self) -> None:
        """End any motion that runs on past its stage, and forget any plan made ahead."""
        if isinstance(self._backend, FluentBackend):
            with suppress(StageError):  # the fault that brought us here is the one to report
                self._backend.halt()
        if self._ahead:
            self._ahead.drop()

    def settle(self) -> None:
        """Forget the box: the planner knows what became of it."""
        self._logbook.write(None)

    def let_go(self) -> None:
        """Open the gripper, once a person has taken care of the box."""
        with suppress(BoxDroppedError):
            self._backend.release()

    def _plan(self, target: Target, progress: _Progress) -> None:
        progress.enter(Stage.PLAN)
        started = time.monotonic()
        try:
            if not self._adopt(target, progress):
                self._plan_afresh(target, progress)
        finally:
            progress.planning_time += time.monotonic() - started

    def _adopt(self, target: Target, progress: _Progress) -> bool:
        if not self._ahead:
            return False
        runs_on = self._ahead.heading_for is not None
        if prepared := self._ahead.adopt(target):
            progress.attempts, progress.planning_time = prepared.attempts, prepared.planning_time
            progress.planned_ahead, progress.blended = True, runs_on
        return progress.planned_ahead

    def _plan_afresh(self, target: Target, progress: _Progress) -> None:
        failures: list[NoPathError] = []
        for number in range(self._attempts):
            if number:
                progress.enter(Stage.PLAN)
            progress.attempts += 1
            try:
                return self._backend.plan(target, Attempt(number))
            except NoPathError as failure:
                failures.append(failure)
        furthest = max(failures, key=lambda failure: list(Stage).index(failure.stage))
        progress.stage = furthest.stage
        if furthest.stage in _AT_THE_PALLET:
            progress.outcome = Outcome.UNREACHABLE
        raise StageError(f"no path in {self._attempts} attempts: {furthest}")

    def _pick(self, job: Job, progress: _Progress) -> None:
        self._move(progress, Stage.APPROACH, Stage.DESCEND)
        progress.enter(Stage.GRIP)
        self._logbook.write(Entry(job, Whereabouts.IN_HAND), durable=self._backend.moves_boxes)
        progress.outcome = Outcome.STOPPED
        if not self._backend.grip():
            self._logbook.write(None)
            progress.outcome = Outcome.RETURNED
            raise StageError("the gripper did not take hold of the box")

    def _place(self, job: Job, progress: _Progress) -> None:
        if self._ahead:
            self._ahead.begin()
        self._move(progress, Stage.LIFT, Stage.CARRY, Stage.LOWER)
        progress.enter(Stage.RELEASE)
        self._backend.release()
        progress.outcome = Outcome.PLACED
        self._logbook.write(Entry(job, Whereabouts.RELEASED))

    def _retreat(self, progress: _Progress) -> None:
        progress.enter(Stage.RETREAT)
        if not (self._ahead and self._ahead.lead_on(progress.cancel)):
            self._backend.move(Stage.RETREAT, progress.cancel)

    def _move(self, progress: _Progress, *stages: Stage) -> None:
        for stage in stages:
            progress.enter(stage)
            self._backend.move(stage, progress.cancel)
