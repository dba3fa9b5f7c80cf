"""`box_poses`: where the waiting boxes rest, from whatever watches the conveyor."""

from __future__ import annotations

import math
import time
from collections import deque
from collections.abc import Callable
from copy import copy
from threading import Condition

from geometry_msgs.msg import Vector3
from rclpy.node import Node

from palletizer_ros.msg import Box, Placement

from ...model import MAX_ID_LENGTH
from .planner_link import Target
from .tolerances import AT_REST, DISPLACED, is_near

_MAX_BOXES = 1000  # beyond that, the one that was heard of longest ago is forgotten
_FIRST_WORD = 2.0  # s in which a publisher that we have just found says where its boxes are


class Conveyor:
    """Calls `changed` on the executor's thread. Any thread may use it."""

    def __init__(self, node: Node, changed: Callable[[], None]) -> None:
        self._logger, self._changed = node.get_logger(), changed
        self._news = Condition()
        self._boxes: dict[str, Box] = {}
        self._gone: deque[str] = deque(maxlen=_MAX_BOXES)  # their poses may still be in transit
        self._found = math.inf  # when a publisher was first seen
        self._poses = node.create_subscription(Box, "box_poses", self._hear, _MAX_BOXES)

    def target(self, placement: Placement, *, in_hand: str = "") -> Target | None:
        """With all that is known of the conveyor. None while its box moves."""
        with self._news:
            if not self._rests(placement.box.id):
                return None
            if seen := self._boxes.get(placement.box.id):
                placement = copy(placement)
                placement.box = copy(placement.box)
                placement.box.pose = seen.pose
            absent = {placement.box.id, in_hand, *self._gone}
            others = (box for name, box in sorted(self._boxes.items()) if name not in absent)
            return Target(placement, others=tuple(filter(_is_an_obstacle, others)))

    def wait_for(self, placement: Placement, timeout: float) -> Target | None:
        """The same, once the box rests."""
        with self._news:
            return self._news.wait_for(lambda: self.target(placement), timeout)

    def has_moved(self, target: Target) -> bool:
        """Whether the tool would no longer meet the box."""
        seen = self._boxes.get(target.placement.box.id)
        return seen is not None and not (
            _is_resting(seen) and is_near(seen.pose, target.placement.box.pose, DISPLACED)
        )

    def forget(self, box_id: str) -> None:
        """The box has left for good."""
        with self._news:
            self._boxes.pop(box_id, None)
            self._gone.append(box_id)

    def _rests(self, box_id: str) -> bool:
        now = time.monotonic()
        if now < self._found and self._poses.get_publisher_count():
            self._found = now
        if seen := self._boxes.get(box_id):
            return _is_resting(seen)
        # After a restart, the pose in the placement may be long out of date.
        return not 0 <= now - self._found < _FIRST_WORD

    def _hear(self, box: Box) -> None:
        if fault := _fault_in(box):
            text = f"box_poses: box {box.id[:MAX_ID_LENGTH]!r} counts as moving, since {fault}"
            self._logger.warning(text, throttle_duration_sec=1)
            box = Box(id=box.id)
        with self._news:
            self._found = min(self._found, time.monotonic())
            known = self._boxes.pop(box.id, None)
            if known and box.size == Vector3():
                box.size = known.size
            is_news = not (known and _says_the_same(known, box))
            self._boxes[box.id] = box if is_news or not known else known
            if len(self._boxes) > _MAX_BOXES:
                del self._boxes[next(iter(self._boxes))]
            if not _is_resting(box) and box.id in self._gone:
                self._gone.remove(box.id)  # no pose from before is on its way any more
            self._news.notify_all()
        if is_news:
            self._changed()


def _is_resting(box: Box) -> bool:
    return bool(box.pose.header.frame_id)


def _is_an_obstacle(box: Box) -> bool:
    return _is_resting(box) and min(box.size.x, box.size.y, box.size.z) > 0


def _says_the_same(known: Box, box: Box) -> bool:
    """A camera's jitter must not have the next box planned over and over."""
    if not (_is_resting(known) or _is_resting(box)):
        return bool(known.size == box.size)
    is_sized = _is_an_obstacle(known) or not _is_an_obstacle(box)
    return is_sized and is_near(known.pose, box.pose, AT_REST)


def _fault_in(box: Box) -> str:
    """Empty if there is none."""
    at, turn, size = box.pose.pose.position, box.pose.pose.orientation, box.size
    if not all(map(math.isfinite, (at.x, at.y, at.z, size.x, size.y, size.z))):
        return "its position or size is not finite"
    if _is_resting(box) and not 0.9 < math.hypot(turn.x, turn.y, turn.z, turn.w) < 1.1:
        return "its orientation is not a unit quaternion"
    return ""
