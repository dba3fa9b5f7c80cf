"""`arm_state`, and the arm's entry on `/diagnostics`."""

from __future__ import annotations

from threading import Lock
from typing import Any

from diagnostic_msgs.msg import DiagnosticArray, DiagnosticStatus, KeyValue
from rclpy.node import Node

from palletizer_ros.msg import Alarm, ArmState

from ...cell.picking import Outcome
from ...cell.picking.supervisor import Supervisor, Tally
from ..qos import LATCHED
from ..running import steady_clock

_PERIOD = 0.5  # s


class Status:
    """Publishes both all the time, and `arm_state` at each change of stage too. For any thread."""

    def __init__(self, node: Node, supervisor: Supervisor[Any], backend: str) -> None:
        self._node, self._supervisor, self._backend = node, supervisor, backend
        self.waiting = "starting"  # for what
        self._stage = self._box_id = self._said = ""
        self._in_turn = Lock()  # so that no state is published after a newer one
        self._diagnostics = node.create_publisher(DiagnosticArray, "/diagnostics", 10)
        self._states = node.create_publisher(ArmState, "arm_state", LATCHED)
        node.create_timer(_PERIOD, self._publish_both, clock=steady_clock())

    def enter(self, stage: str = "", box_id: str = "") -> None:
        """With no stage, the arm is between boxes."""
        with self._in_turn:
            self._stage, self._box_id = stage, box_id
        self.publish_state()

    def publish_state(self) -> None:
        with self._in_turn:
            state = arm_state(self._supervisor, waiting=self.waiting)
            state.header.stamp = self._node.get_clock().now().to_msg()
            state.backend, state.stage, state.box_id = self._backend, self._stage, self._box_id
            self._states.publish(state)

    def _publish_both(self) -> None:
        self.publish_state()
        node, stopped, waiting = self._node, self._supervisor.stopped, self.waiting
        status = arm_status(
            f"{node.get_fully_qualified_name()}: arm",
            self._backend,
            self._supervisor.tally,
            stage=self._stage,
            stopped=stopped,
            waiting=waiting,
        )
        message = DiagnosticArray(status=[status])
        message.header.stamp = node.get_clock().now().to_msg()
        self._diagnostics.publish(message)
        if status.message != self._said and stopped:
            node.get_logger().error(f"{stopped}; call recover_arm to go on")
        elif status.message != self._said and waiting:
            node.get_logger().info(status.message)
        self._said = status.message


def arm_state(supervisor: Supervisor[Any], *, waiting: str) -> ArmState:
    """Whether the arm may work, and why not."""
    stop, alarms = supervisor.stop, []
    if stop:
        alarms = [Alarm(code=stop.trouble.value, text=stop.text, stops_line=True)]
        if stop.job:
            alarms[0].box_id, alarms[0].decision = stop.job.box_id, stop.job.decision
    elif waiting:
        alarms = [Alarm(code=Alarm.NOT_READY, text=waiting, stops_line=True)]
    return ArmState(alarms=alarms, stopped=bool(stop), needs_outcome=supervisor.needs_outcome)


def arm_status(
    name: str, backend: str, tally: Tally, *, stage: str, stopped: str, waiting: str
) -> DiagnosticStatus:
    """An error while the arm is stopped, and a warning while something that it needs is missing."""
    if stopped:
        level, message = DiagnosticStatus.ERROR, stopped
    elif waiting:
        level, message = DiagnosticStatus.WARN, f"waiting: {waiting}"
    else:
        level, message = DiagnosticStatus.OK, stage or "idle"
    values = {
        "backend": backend,
        "stage": stage,
        **{outcome.name.lower(): tally.outcomes[outcome] for outcome in Outcome},
        "planned": tally.planned,
        "planned_first_try": tally.first_try,
        "planned_ahead": tally.planned_ahead,
        "blended": tally.blended,
        "mean_planning_time_s": f"{tally.planning_time / max(1, tally.planned):.3f}",
    }
    return DiagnosticStatus(
        level=level,
        name=name,
        message=message,
        hardware_id=backend,
        values=[KeyValue(key=key, value=str(value)) for key, value in values.items()],
    )
