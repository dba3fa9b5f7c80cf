"""The planner's entry on /diagnostics."""

from __future__ import annotations

from collections import deque
from statistics import fmean

from diagnostic_msgs.msg import DiagnosticArray, DiagnosticStatus, KeyValue
from rclpy.node import Node

from ...cell.alarms import BOX_WARNING, Alarm
from ...cell.answers import summary
from ...cell.ledger import Ledger
from ..running import steady_clock
from .rivals import NAME_SUFFIX
from .watch import Watch

_PERIOD = 1.0  # s
_DECISIONS = 100  # the last so many make the mean and the maximum


class Diagnostics:
    def __init__(self, node: Node, ledger: Ledger, watch: Watch) -> None:
        self._node, self._ledger, self._watch = node, ledger, watch
        self._decisions: deque[float] = deque(maxlen=_DECISIONS)
        self._decided = self._decided_ahead = 0
        self._refusals, self._last_refusal = 0, ""
        self._publisher = node.create_publisher(DiagnosticArray, "/diagnostics", 10)
        node.create_timer(_PERIOD, self._publish, clock=steady_clock())

    def searched(self, seconds: float) -> None:
        self._decisions.append(seconds)

    def decided(self, *, ahead: bool) -> None:
        self._decided += 1
        self._decided_ahead += ahead

    def refused(self, reason: str) -> None:
        self._refusals, self._last_refusal = self._refusals + 1, reason
        self._node.get_logger().warning(f"Refused: {reason}", throttle_duration_sec=0.1)

    def _publish(self) -> None:
        ledger, watch = self._ledger, self._watch
        offer, decisions = ledger.status.outstanding, self._decisions or [0.0]
        values = {
            "decision_time": f"{decisions[-1]:.4f}",
            "decision_time_mean": f"{fmean(decisions):.4f}",
            "decision_time_max": f"{max(decisions):.4f}",
            "decided": self._decided,
            "decided_ahead": self._decided_ahead,
            "queue_length": len(ledger.waiting),
            "boxes_per_hour": f"{watch.boxes_per_hour:.0f}",
            **self._of_stations(),
            "refusals": self._refusals,
            "last_refusal": self._last_refusal,
            "outstanding_box": offer.box_id if offer else "",
            "outstanding_age": f"{watch.outstanding_age():.1f}",
            "journal": ledger.path,
            "instance": watch.instance,
        }
        warning = _in_one_line(watch.alarms())
        status = DiagnosticStatus(
            level=DiagnosticStatus.WARN if warning else DiagnosticStatus.OK,
            name=f"{self._node.get_fully_qualified_name().lstrip('/')}{NAME_SUFFIX}",
            hardware_id=self._node.get_namespace(),
            message=warning or "running",
            values=[KeyValue(key=key, value=str(value)) for key, value in values.items()],
        )
        array = DiagnosticArray(status=[status])
        array.header.stamp = self._node.get_clock().now().to_msg()
        self._publisher.publish(array)

    def _of_stations(self) -> dict[str, object]:
        values: dict[str, object] = {}
        for station in self._ledger.stations:
            prefix = f"station_{station.index}." if station.index else ""
            stack = station.palletizer.stack
            values |= {
                f"{prefix}pallet_id": station.deck.id,
                f"{prefix}order_id": station.order_id,
                f"{prefix}boxes": len(station.load),
                f"{prefix}fill": f"{stack.fill:.4f}",
                f"{prefix}mass": f"{stack.weight:.3f}",
            }
        return values


def _in_one_line(alarms: list[Alarm]) -> str:
    about_boxes = summary([alarm.text for alarm in alarms if alarm.code == BOX_WARNING])
    texts = [*(alarm.text for alarm in alarms if alarm.code != BOX_WARNING), about_boxes]
    return "; ".join(filter(None, texts))
