"""One pick and place, and what each failure means for the box."""

from __future__ import annotations

import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from threading import Event
from typing import Generic, TypeVar

from ...model import InputError
from .backend import Attempt, Backend, BoxDroppedError, NoPathError, StageError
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

    def enter(self, stage: Stage) -> None:
        self.stage = stage
        if self.cancel.is_set():
            raise StageError("cancelled")
        self.on_stage(stage)


class Picker(Generic[Target]):
    """Runs the stages on a backend. The whole path is planned before the arm moves, so a place
    that cannot be reached is found while the box is still on the conveyor."""

    def __init__(self, backend: Backend[Target], logbook: Logbook, *, attempts: int = 4) -> None:
        if attempts < 1:
            raise InputError(f"planning needs at least 1 attempt, not {attempts}")
        self._backend = backend
        self._logbook = logbook
        self._attempts = attempts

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
            self._move(progress, Stage.RETREAT)
            progress.enter(Stage.LOCATE)
            self._backend.locate(target)
        except BoxDroppedError as error:
            progress.outcome, reason = Outcome.LOST, str(error)
        except (StageError, OSError) as error:
            reason = str(error)
        return Report(
            outcome=progress.outcome,
            stage=progress.stage,
            reason=reason,
            has_path=progress.has_path,
            attempts=progress.attempts,
            planning_time=progress.planning_time,
        )

    def settle(self) -> None:
        """Forget the box: the planner knows what became of it."""
        self._logbook.write(None)

    def let_go(self) -> None:
        """Open the gripper, once a person has taken care of the box."""
        with suppress(BoxDroppedError):
            self._backend.release()

    def _plan(self, target: Target, progress: _Progress) -> None:
        failures: list[NoPathError] = []
        for number in range(self._attempts):
            progress.enter(Stage.PLAN)
            progress.attempts += 1
            started = time.monotonic()
            try:
                return self._backend.plan(target, Attempt(number))
            except NoPathError as failure:
                failures.append(failure)
            finally:
                progress.planning_time += time.monotonic() - started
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
        self._move(progress, Stage.LIFT, Stage.CARRY, Stage.LOWER)
        progress.enter(Stage.RELEASE)
        self._backend.release()
        progress.outcome = Outcome.PLACED
        self._logbook.write(Entry(job, Whereabouts.RELEASED))

    def _move(self, progress: _Progress, *stages: Stage) -> None:
        for stage in stages:
            progress.enter(stage)
            self._backend.move(stage, progress.cancel)
