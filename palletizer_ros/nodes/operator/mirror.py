"""The last that was heard of the cell. All of it is heard again after a restart."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from diagnostic_msgs.msg import DiagnosticArray
from rclpy.node import Node

from ... import msg
from ..planner.rivals import NAME_SUFFIX
from ..qos import LATCHED, REMEMBERED
from . import translation
from .api import answers
from .unpacking import unpack

_SILENCE = 4.0  # s after which a node counts as gone; the slower one speaks once a second
_MOST_REJECTIONS = 20

_SILENT = {
    node: answers.Alarm(
        key=f"{node}_silent", code=f"{node}_silent", text=f"{node}_node is silent", stops_line=True
    )
    for node in ("planner", "arm")
}


class _CellState:
    """Unpacked only when somebody looks, so that an unwatched page costs the cell no CPU."""

    def __init__(self, packed: bytes) -> None:
        self._packed = packed

    @cached_property
    def message(self) -> msg.CellState:
        return unpack(self._packed, msg.CellState)

    @cached_property
    def fields(self) -> dict[str, Any]:
        state = self.message
        return {
            "paused": state.paused,
            "auto_change_pallet": state.auto_change_pallet,
            "boxes_per_hour": round(state.boxes_per_hour),
            "boxes_placed": state.boxes_placed,
            "pallets_finished": state.pallets_finished,
            "stations": [translation.station(pallet) for pallet in state.pallets],
            "orders": [translation.order(order) for order in state.orders],
        }

    def alarms(self) -> list[answers.Alarm]:
        numbers = {pallet.station: pallet.number for pallet in self.message.pallets}
        return [translation.alarm(each, numbers.get(each.station)) for each in self.message.alarms]


@dataclass(frozen=True, eq=False)
class Picture:
    """One moment. It never changes, so the web server's thread may read it with no lock."""

    planner_online: bool = False
    cell: _CellState | None = None
    arm: answers.Arm | None = None
    arm_alarm: answers.Alarm | None = None
    rejections: tuple[answers.Rejection, ...] = ()

    @property
    def arm_is_working(self) -> bool:
        return bool(self.arm and self.arm.online and self.arm.stage and not self.arm.stopped)

    def is_outstanding(self, decision: int) -> bool:
        pallets = self.cell.message.pallets if self.cell else ()
        return any(each.decision == decision for pallet in pallets for each in pallet.outstanding)

    def state(self, queue_limit: int) -> answers.State:
        queue = self.cell.message.pallets[0].waiting if self.cell else []
        return answers.State(
            **(self.cell.fields if self.cell else {}),
            planner_online=self._is_live,
            queue=[translation.box(box) for box in queue[:queue_limit]],
            queue_length=len(queue),
            arm=self.arm,
            alarms=sorted(self._alarms(), key=lambda alarm: not alarm.stops_line),
            rejections=list(self.rejections),
        )

    @property
    def _is_live(self) -> bool:
        return self.planner_online and self.cell is not None

    def _alarms(self) -> list[answers.Alarm]:
        alarms = [] if self._is_live else [_SILENT["planner"]]
        if self.arm and not self.arm.online:
            alarms.append(_SILENT["arm"])
        elif self.arm_alarm:
            alarms.append(self.arm_alarm)
        return alarms + (self.cell.alarms() if self.cell else [])


class Mirror:
    """`picture` is replaced at each change, and the `watchers` are called on the node's thread."""

    def __init__(self, node: Node) -> None:
        self.picture = Picture()
        self.watchers: set[Callable[[], object]] = set()
        self._namespace = node.get_namespace()
        self._planner_heard = self._arm_heard = 0.0
        self._last_alarm: msg.Alarm | None = None
        node.create_subscription(msg.CellState, "cell_state", self._on_cell, LATCHED, raw=True)
        node.create_subscription(msg.ArmState, "arm_state", self._on_arm, 10)
        node.create_subscription(msg.Rejection, "rejections", self._on_rejection, REMEMBERED)
        node.create_subscription(DiagnosticArray, "/diagnostics", self._on_diagnostics, 50)

    def notice_silence(self) -> None:
        lately, arm = time.monotonic() - _SILENCE, self.picture.arm
        if self._planner_heard < lately:
            self._change(planner_online=False)
        if arm and self._arm_heard < lately:
            self._change(arm=answers.Arm(**{**dict(arm), "online": False}))

    def _on_cell(self, packed: bytes) -> None:
        self._planner_heard = time.monotonic()
        self._change(cell=_CellState(packed), planner_online=True)

    def _on_diagnostics(self, array: DiagnosticArray) -> None:
        for status in array.status:
            if status.hardware_id == self._namespace and status.name.endswith(NAME_SUFFIX):
                self._planner_heard = time.monotonic()
                self._change(planner_online=True)

    def _on_arm(self, state: msg.ArmState) -> None:
        self._arm_heard = time.monotonic()
        given, alarm = next(iter(state.alarms), None), self.picture.arm_alarm
        if given != self._last_alarm:
            # Two stops may read alike, and an answer to the first must not end the second.
            alarm = given and translation.alarm(given, time.time_ns())
            self._last_alarm = given
        arm = answers.Arm(
            online=True,
            backend=state.backend,
            stage=state.stage,
            box_id=state.box_id,
            stopped=state.stopped,
            needs_outcome=state.needs_outcome,
        )
        self._change(arm=arm, arm_alarm=alarm)

    def _on_rejection(self, message: msg.Rejection) -> None:
        rejections = (*self.picture.rejections, translation.rejection(message))
        self._change(rejections=rejections[-_MOST_REJECTIONS:])

    def _change(self, **parts: Any) -> None:
        if any(getattr(self.picture, name) != value for name, value in parts.items()):
            self.picture = replace(self.picture, **parts)
            for watcher in list(self.watchers):
                watcher()
