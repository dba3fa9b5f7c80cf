"""The planner's entry on /diagnostics."""

from __future__ import annotations

from collections import deque
from statistics import fmean

from diagnostic_msgs.msg import DiagnosticArray, DiagnosticStatus, KeyValue
from rclpy.node import Node

from ...cell.answers import summary
from ...cell.cell import Cell
from ..running import steady_clock
from .rivals import NAME_SUFFIX, Rivals

_PERIOD = 1.0  # s
_DECISIONS = 100  # the last so many make the mean and the maximum


class Diagnostics:
    def __init__(self, node: Node, cell: Cell, stall_time: float) -> None:
        self._node, self._cell, self._stall_time = node, cell, stall_time
        self._decisions: deque[float] = deque(maxlen=_DECISIONS)
        self._refusals, self._last_refusal = 0, ""
        self._rivals = Rivals(node)
        self._publisher = node.create_publisher(DiagnosticArray, "/diagnostics", 10)
        node.create_timer(_PERIOD, self._publish, clock=steady_clock())

    def decided(self, seconds: float) -> None:
        self._decisions.append(seconds)

    def refused(self, reason: str) -> None:
        self._refusals, self._last_refusal = self._refusals + 1, reason
        self._node.get_logger().warning(f"Refused: {reason}", throttle_duration_sec=0.1)

    def _publish(self) -> None:
        now, ledger = self._node.get_clock().now(), self._cell.ledger
        stack, offer = ledger.palletizer.stack, ledger.status.outstanding
        age = max(0.0, (now.nanoseconds - offer.stamp) / 1e9) if offer else 0.0
        decisions = self._decisions or [0.0]
        values = {
            "decision_time": f"{decisions[-1]:.4f}",
            "decision_time_mean": f"{fmean(decisions):.4f}",
            "decision_time_max": f"{max(decisions):.4f}",
            "queue_length": len(ledger.waiting),
            "pallet_id": ledger.deck.id,
            "boxes": len(ledger.load),
            "fill": f"{stack.fill:.4f}",
            "mass": f"{stack.weight:.3f}",
            "refusals": self._refusals,
            "last_refusal": self._last_refusal,
            "outstanding_box": offer.box_id if offer else "",
            "outstanding_age": f"{age:.1f}",
            "journal": ledger.path,
            "instance": self._rivals.instance,
        }
        warnings = self._warnings(age)
        status = DiagnosticStatus(
            level=DiagnosticStatus.WARN if warnings else DiagnosticStatus.OK,
            name=f"{self._node.get_fully_qualified_name().lstrip('/')}{NAME_SUFFIX}",
            hardware_id=self._node.get_namespace(),
            message="; ".join(warnings) or "running",
            values=[KeyValue(key=key, value=str(value)) for key, value in values.items()],
        )
        array = DiagnosticArray(status=[status])
        array.header.stamp = now.to_msg()
        self._publisher.publish(array)

    def _warnings(self, age: float) -> list[str]:
        cell, ledger = self._cell, self._cell.ledger
        rival, about_load = self._rivals.look(), summary(ledger.warnings)
        warnings = {
            rival: rival,
            f"the pallet is full: {ledger.status.blocked}": ledger.status.blocked,
            f"a placement has been outstanding for {age:.0f} s": age > self._stall_time,
            "the queue is at its limit": len(ledger.waiting) >= cell.policy.max_waiting,
            cell.archive_failure: cell.archive_failure,
            about_load: about_load,
        }
        return [text for text, applies in warnings.items() if applies]
