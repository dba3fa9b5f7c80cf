"""Tells the planner what became of each box, and decides when the arm needs a person."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import Enum
from threading import Event
from typing import Generic

from ...model import InputError
from .safety import SafetyLatch
from .stages import Job, Outcome, Report, Stage
from .task import Picker, Target

# Passes an outcome to the planner, and returns why it was refused; empty when it was not.
Confirm = Callable[[Job, Outcome], str]

# The planner offers a box again at once, so a lasting fault would otherwise repeat for ever.
MAX_IN_A_ROW = {Outcome.RETURNED: 3, Outcome.LOST: 3, Outcome.UNREACHABLE: 50}

_WITHDRAWN = "was withdrawn"  # in the arm's refusal, and in the planner's of a stale decision


class Trouble(Enum):
    """Why the arm has stopped. The values are the codes of the `Alarm` message."""

    BOX_IN_HAND = "box_in_hand"
    NOT_CONFIRMED = "not_confirmed"
    WITHDRAWN = "withdrawn"
    FAILURES = "failures"
    CANCELLED = "cancelled"
    SAFETY_STOP = "safety_stop"


@dataclass(frozen=True)
class Stop:
    trouble: Trouble
    text: str
    job: Job | None  # that it stopped at


@dataclass
class Tally:
    """Figures since the arm started."""

    outcomes: Counter[Outcome]
    planned: int = 0  # placements for which planning began
    first_try: int = 0  # of those, planned at the first attempt
    planning_time: float = 0.0  # s, in all
    planned_ahead: int = 0  # placements for which a plan made ahead was used
    blended: int = 0  # of those, reached with no stop after the retreat before

    def add(self, report: Report) -> None:
        self.outcomes[report.outcome] += 1
        self.planned += report.attempts > 0
        self.first_try += report.attempts == 1 and report.has_path
        self.planning_time += report.planning_time
        self.planned_ahead += report.planned_ahead
        self.blended += report.blended


class Supervisor(Generic[Target]):
    """Works through placements until something stops the arm; only `recover` starts it again."""

    def __init__(self, picker: Picker[Target], confirm: Confirm) -> None:
        self._picker = picker
        self._confirm = confirm
        self._failures: Counter[Outcome] = Counter()  # since the last box was placed
        self.tally = Tally(Counter())
        self.safety = SafetyLatch()
        self._stop: Stop | None = None
        self._last_job: Job | None = None
        self._last_recovery: tuple[str, Outcome | None, int] | None = None
        if job := picker.in_hand:
            self._stop = Stop(
                Trouble.BOX_IN_HAND, f"restarted with box {job.box_id!r} in hand", job
            )

    @property
    def stop(self) -> Stop | None:
        """None while the arm may work. A stop of the robot's own goes before any other."""
        own, cause = self._stop, self.safety.cause
        if not cause:
            return own
        if own is None:
            return Stop(Trouble.SAFETY_STOP, cause, self._picker.unsettled)
        text = own.text if cause in own.text else f"{cause}; {own.text}"
        return Stop(Trouble.SAFETY_STOP, text, own.job)

    @property
    def stopped(self) -> str:
        """Why; empty while the arm may work."""
        return self.stop.text if self.stop else ""

    @property
    def needs_outcome(self) -> bool:
        """Whether `recover` must be told what became of a box, and opens the gripper."""
        return bool(self.stop and self._picker.unsettled)

    def cancel(self) -> None:
        """Stop, unless there is a graver cause already."""
        self._stop = self._stop or Stop(Trouble.CANCELLED, "cancelled", self._last_job)

    def has_recovered(self, box_id: str, outcome: Outcome | None, decision: int) -> bool:
        """Whether this is the last `recover` again. It must not end a later stop."""
        is_again = bool(decision) and (box_id, outcome, decision) == self._last_recovery
        return is_again and decision != self._stopped_at

    @property
    def _stopped_at(self) -> int:
        return self.stop.job.decision if self.stop and self.stop.job else 0

    def work(
        self, job: Job, target: Target, *, cancel: Event, on_stage: Callable[[Stage], None]
    ) -> Report:
        """Place a box and report to the planner, unless nobody knows where the box is."""
        if not self.stopped and (earlier := self._picker.unsettled) and earlier != job:
            self._settle_earlier(earlier, job)
        if self.stopped:
            self._picker.come_to_rest()
            return Report(outcome=Outcome.STOPPED, stage=Stage.PLAN, reason=self.stopped)
        self._last_job = job
        report = self._picker.run(job, target, cancel=cancel, on_stage=on_stage)
        if report.reason and report.outcome is not Outcome.LOST and self.safety.cause:
            report = replace(report, reason=self.safety.cause)
        where = f"box {job.box_id!r}, {report.stage.value}"
        if report.outcome is Outcome.STOPPED:
            text = f"stopped with a box in hand ({where}): {report.reason}"
            self._stop = Stop(Trouble.BOX_IN_HAND, text, job)
        elif refusal := self._settle(job, report.outcome):
            text = f"box {job.box_id!r} is {report.outcome.name.lower()}, but {refusal}"
            self._stop = Stop(_trouble_in(refusal), text, job)
            report = replace(report, outcome=Outcome.STOPPED, reason=self.stopped)
        elif report.outcome is Outcome.PLACED:
            self._failures.clear()
        elif not cancel.is_set():
            self._failures[report.outcome] += 1
            if (count := self._failures[report.outcome]) >= MAX_IN_A_ROW[report.outcome]:
                text = f"{count} failures in a row, the last ({where}): {report.reason}"
                self._stop = Stop(Trouble.FAILURES, text, job)
        if self.stopped:
            self._picker.come_to_rest()
        self.tally.add(report)
        return report

    def recover(
        self, box_id: str, outcome: Outcome | None, *, outstanding: Job | None, decision: int = 0
    ) -> None:
        """Go on after a stop. The outcome is needed only for a box that had left the conveyor.

        A `decision` must be that of the stop, or of the placement that the outcome applies to.
        While the robot itself is stopped, a box is still settled, but the arm does not go on.
        """
        if not (outcome or self._picker.unsettled) and (obstacle := self.safety.obstacle):
            raise InputError(f"end the stop at the robot first: {obstacle}")
        with self.safety.resetting():
            self._recover(box_id, outcome, outstanding, decision)

    def _recover(
        self, box_id: str, outcome: Outcome | None, outstanding: Job | None, decision: int
    ) -> None:
        meant = self._picker.unsettled or outstanding
        if meant and decision not in (0, meant.decision, self._stopped_at):
            raise InputError(f"decision {decision} is not the arm's, which is {meant.decision}")
        if job := self._picker.unsettled:
            if box_id != job.box_id:
                raise InputError(f"the arm stopped with box {job.box_id!r}, not {box_id!r}")
            if outcome is None:
                raise InputError(f"set the outcome: what became of box {job.box_id!r}?")
            self._picker.let_go()
            if job != outstanding:
                self._settle_overtaken(job, outcome, outstanding)
            elif refusal := self._settle(job, outcome):
                raise InputError(refusal)
        elif outcome:
            if not outstanding or box_id != outstanding.box_id:
                raise InputError(f"no placement of box {box_id!r} is outstanding")
            if refusal := self._settle(outstanding, outcome):
                raise InputError(refusal)
        self._failures.clear()
        self._stop, self._last_recovery = None, (box_id, outcome, decision)

    def _settle_earlier(self, earlier: Job, job: Job) -> None:
        """A box was released before a restart, and the planner has moved on since."""
        try:
            self._settle_overtaken(earlier, Outcome.PLACED, job)
        except InputError as error:
            text = f"box {earlier.box_id!r} was released, but {error}"
            self._stop = Stop(_trouble_in(str(error)), text, earlier)

    def _settle_overtaken(self, job: Job, outcome: Outcome, outstanding: Job | None) -> None:
        """The job's placement was withdrawn, or the planner was told of its end directly.

        Either way the planner must agree with the outcome before the arm forgets the box.
        """
        if outcome is Outcome.PLACED and outstanding and outstanding.box_id == job.box_id:
            raise InputError(
                f"the placement that the arm had for box {job.box_id!r} {_WITHDRAWN}. Put the box "
                "back at the pick station (outcome 2) or take it away (outcome 3); if it lies on "
                "its new target, say so with confirm_placement first"
            )
        if outcome is Outcome.LOST:
            job = replace(job, decision=0)  # true of the box, whatever placement it has now
        elif outcome is Outcome.UNREACHABLE:
            outcome = Outcome.RETURNED  # the place in question is no longer on offer
        if refusal := self._settle(job, outcome):
            raise InputError(refusal)

    def _settle(self, job: Job, outcome: Outcome) -> str:
        try:
            if refusal := self._confirm(job, outcome):
                return f"the planner did not take the confirmation: {refusal}"
            self._picker.settle()
        except OSError as error:
            return str(error)
        return ""


def _trouble_in(refusal: str) -> Trouble:
    return Trouble.WITHDRAWN if _WITHDRAWN in refusal else Trouble.NOT_CONFIRMED
