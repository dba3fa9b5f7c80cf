"""What only the passing of time shows: a stalled placement, a rival planner, and the pace."""

from __future__ import annotations

import time
from collections import deque
from collections.abc import Callable

from rclpy.node import Node

from ...cell.alarms import Alarm, alarms_of
from ...cell.cell import Cell
from ...cell.records import Offer
from ...msg import Alarm as Codes
from ..running import steady_clock
from .rivals import Rivals

_PERIOD = 1.0  # s
_PACE_SPAN = 300.0  # s
_PACE_PATIENCE = 30.0  # s that a new pace waits for a state that is published anyway


class Watch:
    """Calls `changed` when it has news."""

    def __init__(
        self, node: Node, cell: Cell, stall_time: float, changed: Callable[[], object]
    ) -> None:
        self._node, self._cell, self._stall_time, self._changed = node, cell, stall_time, changed
        self._rivals = Rivals(node)
        self.instance = self._rivals.instance
        self.boxes_per_hour = self._pace_told = self._told_at = 0.0
        self._counts: deque[tuple[float, int]] = deque()  # s, and the boxes placed by then
        self._placed_at_start = cell.ledger.status.boxes_placed
        self._rival = ""
        self._last_stalled: Offer | None = None
        node.create_timer(_PERIOD, self._look, clock=steady_clock())

    def outstanding_age(self) -> float:
        """In s; 0 when there is none."""
        offer = self._cell.ledger.status.outstanding
        return max(0.0, self._now() - offer.stamp / 1e9) if offer else 0.0

    def alarms(self) -> list[Alarm]:
        """All of the planner's, those that stop the line first."""
        alarms = list(alarms_of(self._cell))
        if self._rival:
            alarms.insert(0, Alarm(code=Codes.RIVAL_PLANNER, text=self._rival))
        if offer := self._stalled():
            text = f"a placement has been outstanding for over {self._stall_time:g} s"
            alarms.append(Alarm.about(offer, code=Codes.STALLED, text=text, stops_line=True))
        return sorted(alarms, key=lambda alarm: not alarm.stops_line)

    def pace_for_a_state(self) -> float:
        """`boxes_per_hour`, for a state that is about to be published."""
        self._pace_told, self._told_at = self.boxes_per_hour, time.monotonic()
        return self.boxes_per_hour

    def _look(self) -> None:
        before = (self._rival, self._last_stalled)
        self._rival, self._last_stalled = self._rivals.look(), self._stalled()
        self.boxes_per_hour = self._pace()
        if (self._rival, self._last_stalled) != before or self._pace_is_news():
            self._changed()

    def _pace_is_news(self) -> bool:
        """It changes every second, and a state carries the whole queue."""
        pace, told = self.boxes_per_hour, self._pace_told
        is_due = time.monotonic() - self._told_at >= _PACE_PATIENCE
        return pace != told and (is_due or not pace or not told)

    def _stalled(self) -> Offer | None:
        is_old = self.outstanding_age() > self._stall_time
        return self._cell.ledger.status.outstanding if is_old else None

    def _pace(self) -> float:
        now, placed, counts = self._now(), self._cell.ledger.status.boxes_placed, self._counts
        # Simulated time may stand still, or be set back.
        while counts and counts[-1][0] >= now:
            counts.pop()
        if placed > self._placed_at_start:
            counts.append((now, placed))
        while counts and counts[0][0] < now - _PACE_SPAN:
            counts.popleft()
        if len(counts) < 2:
            return 0.0
        since, placed_before = counts[0]
        return float(round((placed - placed_before) / (now - since) * 3600))

    def _now(self) -> float:
        return float(self._node.get_clock().now().nanoseconds / 1e9)
