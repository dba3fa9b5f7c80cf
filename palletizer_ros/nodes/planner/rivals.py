"""Notices a second planner in the namespace: both would answer, each for a pallet of its own."""

from __future__ import annotations

import time
import uuid

from diagnostic_msgs.msg import DiagnosticArray
from rclpy.node import Node
from rclpy.subscription import Subscription

NAME_SUFFIX = ": planner"  # of a planner's status on /diagnostics
_MEMORY = 5.0  # s after its last status that a rival counts as running


class Rivals:
    """DDS lists a killed planner long after its death, so a rival must be heard to be believed."""

    def __init__(self, node: Node) -> None:
        self.instance = uuid.uuid4().hex[:8]  # tells our own status from another's
        self._node, self._topic = node, node.resolve_topic_name("pallet_state")
        self._listener: Subscription | None = None
        self._warning, self._until = "", 0.0

    def look(self) -> str:
        """A warning, or nothing. Call it now and then."""
        # /diagnostics can be busy, so listen only while there is cause to.
        suspect = self._node.count_publishers(self._topic) > 1
        if suspect and not self._listener:
            self._listener = self._node.create_subscription(
                DiagnosticArray, "/diagnostics", self._hear, 100
            )
        elif self._listener and not suspect:
            self._node.destroy_subscription(self._listener)
            self._listener = None
        return self._warning if time.monotonic() < self._until else ""

    def _hear(self, array: DiagnosticArray) -> None:
        namespace = self._node.get_namespace()
        for status in array.status:
            values = {pair.key: pair.value for pair in status.values}
            is_planner = status.name.endswith(NAME_SUFFIX) and status.hardware_id == namespace
            if not is_planner or values.get("instance") == self.instance:
                continue
            self._warning = (
                f"another planner runs in the namespace {namespace}, with the journal "
                f"{values.get('journal', 'unknown')}: stop one, or give it its own namespace"
            )
            if time.monotonic() >= self._until:
                self._node.get_logger().warning(self._warning)
            self._until = time.monotonic() + _MEMORY
