"""The arm's ear on `safety_topic`, where the robot's adapter says whether it can move."""

from __future__ import annotations

from collections.abc import Callable

from diagnostic_msgs.msg import DiagnosticStatus
from rclpy.node import Node

from ...cell.picking import SafetyLatch, StageError
from ..running import steady_clock

_PERIOD = 0.5  # s
# Periods, not seconds: time for which this node itself is held up says nothing of the robot.
_LONGEST_SILENCE = 6


class SafetyWatch:
    """Trips the latch and calls `halt` on an error, or on silence. An empty topic: does nothing."""

    def __init__(
        self, node: Node, topic: str, latch: SafetyLatch, halt: Callable[[], None]
    ) -> None:
        self._latch, self._halt = latch, halt
        self._silence: int | None = None  # periods since the last message; None: none has come
        self._awaited = ""
        if topic:
            listener = node.create_subscription(DiagnosticStatus, topic, self._on_status, 10)
            self._topic = listener.topic_name
            self._awaited = f"the robot has said nothing on {self._topic}"
            node.create_timer(_PERIOD, self._on_period, clock=steady_clock())

    def check_ready(self) -> None:
        if awaited := self._awaited:
            raise StageError(awaited)

    def _on_status(self, status: DiagnosticStatus) -> None:
        self._silence = 0
        is_well = status.level == DiagnosticStatus.OK
        reason = "" if is_well else status.message or "the robot cannot move, and gives no reason"
        self._report("" if status.level == DiagnosticStatus.WARN else reason)
        self._awaited = reason

    def _on_period(self) -> None:
        if self._silence is not None:
            self._silence += 1
            if self._silence > _LONGEST_SILENCE:
                self._report(f"the robot has fallen silent on {self._topic}")

    def _report(self, obstacle: str) -> None:
        self._latch.report(obstacle)  # first, so that no motion begins after the halt
        if obstacle:
            self._halt()
