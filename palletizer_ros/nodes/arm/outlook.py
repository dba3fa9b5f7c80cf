"""Keeps the arm's plans in step with the conveyor, and with what the planner expects."""

from __future__ import annotations

from dataclasses import dataclass
from threading import Event, Lock

from rclpy.node import Node

from palletizer_ros.msg import Placement

from ...cell.picking import Ahead, StageError
from ...model.settings import check_settings, setting
from ..qos import LATCHED
from .conveyor import Conveyor
from .planner_link import Target

MOVED = "the box has moved"


@dataclass(frozen=True, kw_only=True)
class CycleSettings:
    """The parameters of `arm_node` for the time between two boxes."""

    plan_ahead: bool = setting(
        bool, True, "plan the next box while this one is carried, and run on to it with no stop"
    )
    stop_to_locate: bool = setting(
        bool, True, "with a locate_service, rest after the retreat, as a camera on the wrist needs"
    )

    def __post_init__(self) -> None:
        check_settings(self)


class Outlook:
    """Sets `cancel` when the box that the arm is fetching moves."""

    def __init__(self, node: Node, ahead: Ahead[Target] | None, cancel: Event) -> None:
        self._ahead, self._cancel = ahead, cancel
        self.conveyor = Conveyor(node, self._review)
        self._lock = Lock()
        self._next = Placement()
        self._box_id = ""  # of the box that the arm has, or is to have
        self._fetching: Target | None = None
        self.has_moved = False  # since `fetch`
        if ahead:
            node.create_subscription(Placement, "next_placement", self._on_next, LATCHED)

    def fetch(self, target: Target, *, watch: bool) -> None:
        """The arm takes up this box. One that has left the conveyor already needs no `watch`."""
        with self._lock:
            self._box_id, self.has_moved = target.placement.box.id, False
            self._fetching = target if watch else None
        self._review()

    def arrive(self) -> None:
        """The box is about to be gripped. Raises `StageError` if it is no longer there."""
        self.stop_watching()
        if self.has_moved:
            raise StageError(MOVED)

    def stop_watching(self) -> None:
        with self._lock:
            self._fetching = None

    def _on_next(self, placement: Placement) -> None:
        self._next = placement
        self._review()

    def _review(self) -> None:
        with self._lock:
            if self._fetching and self.conveyor.has_moved(self._fetching):
                self.has_moved = True
                self._cancel.set()
            if ahead := self._ahead:
                ahead.expect(self._expected())
                # After `expect`, so that the arm cannot set out between the two.
                if (target := ahead.heading_for) and self.conveyor.has_moved(target):
                    ahead.interrupt()

    def _expected(self) -> Target | None:
        if self._next.box.id in ("", self._box_id):
            return None
        return self.conveyor.target(self._next, in_hand=self._box_id)
