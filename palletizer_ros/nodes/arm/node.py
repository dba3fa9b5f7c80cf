"""`arm_node`: carries each box to its placement, and tells the planner what became of it."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import replace
from threading import Event

from geometry_msgs.msg import PoseStamped
from rclpy.action import ActionClient, ActionServer, CancelResponse, GoalResponse
from rclpy.action.server import ServerGoalHandle
from rclpy.callback_groups import ReentrantCallbackGroup
from rclpy.node import Node

from palletizer_ros.action import PickAndPlace
from palletizer_ros.msg import Placement
from palletizer_ros.srv import ConfirmPlacement

from ...cell.answers import outcome_from
from ...cell.picking import (
    Ahead,
    Backend,
    DryRun,
    FluentBackend,
    Job,
    Logbook,
    Outcome,
    Picker,
    Report,
    Stage,
    StageError,
    Supervisor,
)
from ...model import InputError
from ..executor import strict
from ..parameters import declare, journal_dir
from ..qos import LATCHED
from ..running import run, steady_clock
from .outlook import MOVED, CycleSettings, Outlook
from .planner_link import OUTCOME_CODES, PlannerLink, Target, is_same, job_of
from .safety import SafetyWatch
from .settings import MoveItSettings, NodeSettings
from .status import Status
from .tolerances import serves
from .worker import Worker

_PERIOD = 0.5  # s between looks for work, beside those that news brings
_USUAL_MOVE = 10.0  # s that a box may move on the conveyor before the arm says that it waits


class ArmNode(Node):
    """With `auto_start` it sends goals to itself, so every box can be watched and cancelled."""

    def __init__(self) -> None:
        super().__init__("arm_node")
        self._settings = declare(self, NodeSettings)
        self._closing, self._cancel = Event(), Event()
        self._planner = PlannerLink(self, self._closing)
        backend, self._prepare, has_camera = self._make_backend()
        self._ahead = self._make_ahead(backend, has_camera=has_camera)
        self._outlook = Outlook(self, self._ahead, self._cancel)
        self._logbook = Logbook(journal_dir(self), wait_for_disk=self._settings.wait_for_disk)
        self._picker = Picker(
            backend, self._logbook, attempts=self._settings.planning_attempts, ahead=self._ahead
        )
        self._supervisor = Supervisor(self._picker, self._confirm)
        latch = self._supervisor.safety
        self._safety = SafetyWatch(self, self._settings.safety_topic, latch, self._halt)
        self._status = Status(self, self._supervisor, self._settings.backend)
        self._worker = Worker(self)
        self._target: Target | None = None
        self._just_seen: Placement | None = None  # outstanding, so our own goal need not ask again
        self._has_goal = self._following = self._news = False

        waits = ReentrantCallbackGroup()  # for callbacks that await the worker
        self._server = ActionServer(
            self,
            PickAndPlace,
            "pick_and_place",
            strict(self, self._execute),
            goal_callback=self._on_goal,
            cancel_callback=self._on_cancel,
            callback_group=waits,
            result_timeout=60,  # s; every goal that is kept is in each status message
        )
        self._client = ActionClient(self, PickAndPlace, "pick_and_place")
        self.create_service(ConfirmPlacement, "recover_arm", self._on_recover, callback_group=waits)
        self.create_subscription(
            Placement, "placements", self._follow, LATCHED, callback_group=waits
        )
        self.create_timer(_PERIOD, self._follow, callback_group=waits, clock=steady_clock())

    def destroy_node(self) -> None:
        self._closing.set()
        self._halt()
        self._worker.close(last_job=self._picker.come_to_rest)
        if self._ahead:
            self._ahead.close()
        self._logbook.close()
        self._client.destroy()
        self._server.destroy()
        super().destroy_node()

    def _make_backend(self) -> tuple[Backend[Target], Callable[[], None], bool]:
        """The backend, what to call to learn whether it is ready, and whether it has a camera."""
        if self._settings.backend == "dry_run":
            self.get_logger().info("backend dry_run: nothing will move")
            return DryRun(stage_time=self._settings.stage_time), lambda: None, False
        try:
            from .moveit.backend import MoveItBackend  # only this backend needs MoveIt and tf2
        except ModuleNotFoundError as error:
            raise InputError(f"the moveit backend needs the package {error.name}") from error
        settings = declare(self, MoveItSettings)
        backend = MoveItBackend(self, settings, self._closing)
        return backend, backend.prepare, bool(settings.locate_service)

    def _make_ahead(self, backend: Backend[Target], *, has_camera: bool) -> Ahead[Target] | None:
        cycle = declare(self, CycleSettings)
        # Between goals that come from outside, the arm is not ours to move, nor sure to stay put.
        if not (cycle.plan_ahead and self._settings.auto_start):
            return None
        if (has_camera and cycle.stop_to_locate) or not isinstance(backend, FluentBackend):
            return None
        return Ahead(backend, serves, attempts=self._settings.planning_attempts)

    async def _follow(self, _: Placement | None = None) -> None:
        """Take the outstanding placement, and go on for as long as there is one."""
        self._news = True
        if self._following or self._has_goal:
            return
        self._following = True
        while self._news and not self._closing.is_set():
            self._news = False
            placement = await self._worker.run(self._look)
            if placement and self._settings.auto_start and self._client.server_is_ready():
                self._just_seen = placement
                goal = await self._client.send_goal_async(PickAndPlace.Goal(placement=placement))
                if goal.accepted and (await goal.get_result_async()).result.success:
                    self._news = True
                self._just_seen = None
        self._following = False

    def _look(self) -> Placement | None:
        if self._supervisor.stopped:
            self._drop_plan()
            return None
        try:
            self._safety.check_ready()
            if not (self._ahead and self._ahead.is_pending):  # else it has only just let go
                self._prepare()
            placement, self._status.waiting = self._planner.outstanding(), ""
        except StageError as error:
            placement, self._status.waiting = None, str(error)
        if placement is None:
            self._drop_plan()
        return placement

    def _drop_plan(self) -> None:
        if self._ahead:
            self._ahead.drop()

    def _next_target(self) -> Target | None:
        """The outstanding placement, once its box rests or the goal is cancelled."""
        began = time.monotonic()
        placement, self._just_seen = self._just_seen or self._look(), None
        while placement:
            if self._cancel.is_set() or self._picker.unsettled == job_of(placement):
                return Target(placement)  # the box will not be fetched
            if target := self._outlook.conveyor.target(placement):
                return target
            self._drop_plan()
            if time.monotonic() - began > _USUAL_MOVE:
                self._status.waiting = f"box_poses does not show box {placement.box.id!r} at rest"
            self._outlook.conveyor.wait_for(placement, _PERIOD)
            placement = self._look()
        return None

    def _on_goal(self, _: PickAndPlace.Goal) -> GoalResponse:
        if self._has_goal or self._closing.is_set():
            return GoalResponse.REJECT
        self._has_goal = True
        self._cancel.clear()
        return GoalResponse.ACCEPT

    def _on_cancel(self, _: ServerGoalHandle) -> CancelResponse:
        self._halt()
        return CancelResponse.ACCEPT

    def _halt(self) -> None:
        self._cancel.set()
        if self._ahead:
            self._ahead.interrupt()  # the worker may be waiting for the camera or the planner

    async def _execute(self, goal: ServerGoalHandle) -> PickAndPlace.Result:
        try:
            report = await self._worker.run(self._work, goal)
        finally:
            self._has_goal, self._target = False, None
        placed = report.outcome is Outcome.PLACED
        if goal.is_cancel_requested:
            goal.canceled()
            if self._settings.auto_start:
                self._supervisor.cancel()  # else it would start again at once
        elif placed:
            goal.succeed()
        else:
            goal.abort()
        self._status.enter()
        return PickAndPlace.Result(
            outcome=OUTCOME_CODES.get(report.outcome, 0),
            success=placed,
            stage=report.stage.value,
            reason=report.reason,
        )

    def _work(self, goal: ServerGoalHandle) -> Report:
        asked, target = goal.request.placement, self._next_target()
        if target is None or (asked.box.id and not is_same(asked, target.placement)):
            self._drop_plan()
            cause = self._supervisor.stopped or self._status.waiting
            reason = cause or "no such placement is outstanding"
            return Report(outcome=Outcome.STOPPED, stage=Stage.PLAN, reason=reason)
        self._target, job = target, job_of(target.placement)

        def on_stage(stage: Stage) -> None:
            if stage is Stage.GRIP:
                self._outlook.arrive()
            self._status.enter(stage.value, job.box_id)
            goal.publish_feedback(PickAndPlace.Feedback(stage=stage.value))

        self._outlook.fetch(target, watch=self._picker.unsettled != job)
        report = self._supervisor.work(job, target, cancel=self._cancel, on_stage=on_stage)
        self._outlook.stop_watching()
        if self._outlook.has_moved and report.outcome is Outcome.RETURNED:
            report = replace(report, reason=MOVED)
        self._log(job, report)
        return report

    def _log(self, job: Job, report: Report) -> None:
        summary = f"box {job.box_id!r} {report.outcome.name.lower()}"
        if report.reason:
            self.get_logger().warning(f"{summary} at {report.stage.value}: {report.reason}")
        elif self._settings.backend != "dry_run":
            planned = f"planning: {report.attempts} attempt(s), {report.planning_time:.2f} s"
            self.get_logger().info(f"{summary}; {planned}{', ahead' * report.planned_ahead}")

    def _confirm(self, job: Job, outcome: Outcome) -> str:
        measured = self._target.measured if self._target else PoseStamped()
        refusal = self._planner.confirm(job, outcome, measured)
        if not refusal and outcome in (Outcome.PLACED, Outcome.LOST):
            self._outlook.conveyor.forget(job.box_id)
        return refusal

    async def _on_recover(
        self, request: ConfirmPlacement.Request, response: ConfirmPlacement.Response
    ) -> ConfirmPlacement.Response:
        try:
            outcome = Outcome[outcome_from(request.outcome).name] if request.outcome else None
            if not self._supervisor.has_recovered(request.box_id, outcome, request.decision):
                if self._has_goal:
                    raise InputError("the arm is at work: cancel its goal first")
                await self._worker.run(self._recover, request, outcome)
        except (InputError, StageError, OSError) as error:
            response.reason = str(error)
        response.success = not response.reason
        self._status.publish_state()
        return response

    def _recover(self, request: ConfirmPlacement.Request, outcome: Outcome | None) -> None:
        try:
            placement = self._planner.outstanding()
            self._target = Target(placement or Placement(), request.measured_pose)
            job = job_of(placement) if placement else None
            self._supervisor.recover(
                request.box_id, outcome, outstanding=job, decision=request.decision
            )
        finally:
            self._target = None


def main() -> int:
    return run(ArmNode)
