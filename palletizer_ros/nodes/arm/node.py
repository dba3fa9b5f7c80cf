"""`arm_node`: carries each box to its placement, and tells the planner what became of it."""

from __future__ import annotations

from collections.abc import Callable
from threading import Event

from diagnostic_msgs.msg import DiagnosticArray
from geometry_msgs.msg import PoseStamped
from rclpy.action import ActionClient, ActionServer, CancelResponse, GoalResponse
from rclpy.action.server import ServerGoalHandle
from rclpy.callback_groups import ReentrantCallbackGroup
from rclpy.node import Node

from palletizer_ros.action import PickAndPlace
from palletizer_ros.msg import ArmState, Placement
from palletizer_ros.srv import ConfirmPlacement

from ...cell.answers import outcome_from
from ...cell.picking import (
    Backend,
    DryRun,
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
from .planner_link import OUTCOME_CODES, PlannerLink, Target, is_same, job_of
from .safety import SafetyWatch
from .settings import MoveItSettings, NodeSettings
from .status import arm_state, arm_status
from .worker import Worker

_PERIOD = 0.5  # s between looks for work, and between diagnostics


class ArmNode(Node):
    """With `auto_start` it sends goals to itself, so every box can be watched and cancelled."""

    def __init__(self) -> None:
        super().__init__("arm_node")
        self._settings = declare(self, NodeSettings)
        self._closing, self._cancel = Event(), Event()
        self._planner = PlannerLink(self, self._closing)
        backend, self._prepare = self._make_backend()
        self._logbook = Logbook(journal_dir(self), wait_for_disk=self._settings.wait_for_disk)
        picker = Picker(backend, self._logbook, attempts=self._settings.planning_attempts)
        self._supervisor = Supervisor(picker, self._confirm)
        latch, halt = self._supervisor.safety, self._cancel.set
        self._safety = SafetyWatch(self, self._settings.safety_topic, latch, halt)
        self._worker = Worker(self)
        self._target: Target | None = None
        self._stage = ""
        self._waiting = "starting"  # for what
        self._has_goal = self._following = self._news = False
        self._said = ""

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
        self._diagnostics = self.create_publisher(DiagnosticArray, "/diagnostics", 10)
        self._states = self.create_publisher(ArmState, "arm_state", LATCHED)
        self.create_timer(_PERIOD, self._publish_status, clock=steady_clock())

    def destroy_node(self) -> None:
        self._closing.set()
        self._cancel.set()
        self._worker.close()
        self._logbook.close()
        self._client.destroy()
        self._server.destroy()
        super().destroy_node()

    def _make_backend(self) -> tuple[Backend[Target], Callable[[], None]]:
        """The backend, and what to call between boxes to learn whether it is ready."""
        if self._settings.backend == "dry_run":
            self.get_logger().info("backend dry_run: nothing will move")
            return DryRun(stage_time=self._settings.stage_time), lambda: None
        try:
            from .moveit.backend import MoveItBackend  # only this backend needs MoveIt and tf2
        except ModuleNotFoundError as error:
            raise InputError(f"the moveit backend needs the package {error.name}") from error
        backend = MoveItBackend(self, declare(self, MoveItSettings), self._closing)
        return backend, backend.prepare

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
                goal = await self._client.send_goal_async(PickAndPlace.Goal(placement=placement))
                if goal.accepted and (await goal.get_result_async()).result.success:
                    self._news = True
        self._following = False

    def _look(self) -> Placement | None:
        if self._supervisor.stopped:
            return None
        try:
            self._safety.check_ready()
            self._prepare()
            placement = self._planner.outstanding()
        except StageError as error:
            self._waiting = str(error)
            return None
        self._waiting = ""
        return placement

    def _on_goal(self, _: PickAndPlace.Goal) -> GoalResponse:
        if self._has_goal or self._closing.is_set():
            return GoalResponse.REJECT
        self._has_goal = True
        self._cancel.clear()
        return GoalResponse.ACCEPT

    def _on_cancel(self, _: ServerGoalHandle) -> CancelResponse:
        self._cancel.set()
        return CancelResponse.ACCEPT

    async def _execute(self, goal: ServerGoalHandle) -> PickAndPlace.Result:
        try:
            report = await self._worker.run(self._work, goal)
        finally:
            self._has_goal, self._target, self._stage = False, None, ""
        placed = report.outcome is Outcome.PLACED
        if goal.is_cancel_requested:
            goal.canceled()
            if self._settings.auto_start:
                self._supervisor.cancel()  # else it would start again at once
        elif placed:
            goal.succeed()
        else:
            goal.abort()
        if self._supervisor.stopped:
            self._publish_state()
        return PickAndPlace.Result(
            outcome=OUTCOME_CODES.get(report.outcome, 0),
            success=placed,
            stage=report.stage.value,
            reason=report.reason,
        )

    def _work(self, goal: ServerGoalHandle) -> Report:
        def on_stage(stage: Stage) -> None:
            self._stage = stage.value
            goal.publish_feedback(PickAndPlace.Feedback(stage=stage.value))

        asked, placement = goal.request.placement, self._look()
        if placement is None or (asked.box.id and not is_same(asked, placement)):
            reason = self._supervisor.stopped or self._waiting or "no such placement is outstanding"
            return Report(outcome=Outcome.STOPPED, stage=Stage.PLAN, reason=reason)
        self._target = Target(placement)
        job = job_of(placement)
        report = self._supervisor.work(job, self._target, cancel=self._cancel, on_stage=on_stage)
        summary = f"box {job.box_id!r} {report.outcome.name.lower()}"
        if report.reason:
            self.get_logger().warning(f"{summary} at {report.stage.value}: {report.reason}")
        elif self._settings.backend != "dry_run":
            planned = f"planning: {report.attempts} attempt(s), {report.planning_time:.2f} s"
            self.get_logger().info(f"{summary}; {planned}")
        return report

    def _confirm(self, job: Job, outcome: Outcome) -> str:
        measured = self._target.measured if self._target else PoseStamped()
        return self._planner.confirm(job, outcome, measured)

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
        self._publish_state()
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

    def _publish_state(self) -> None:
        state = arm_state(self._supervisor, waiting=self._waiting)
        state.header.stamp = self.get_clock().now().to_msg()
        state.backend, target = self._settings.backend, self._target
        if target and (stage := self._stage):
            state.stage, state.box_id = stage, target.placement.box.id
        self._states.publish(state)

    def _publish_status(self) -> None:
        self._publish_state()
        stopped, waiting = self._supervisor.stopped, self._waiting
        status = arm_status(
            f"{self.get_fully_qualified_name()}: arm",
            self._settings.backend,
            self._supervisor.tally,
            stage=self._stage,
            stopped=stopped,
            waiting=waiting,
        )
        message = DiagnosticArray(status=[status])
        message.header.stamp = self.get_clock().now().to_msg()
        self._diagnostics.publish(message)
        if status.message != self._said and stopped:
            self.get_logger().error(f"{stopped}; call recover_arm to go on")
        elif status.message != self._said and waiting:
            self.get_logger().info(status.message)
        self._said = status.message


def main() -> int:
    return run(ArmNode)
