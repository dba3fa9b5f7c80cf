"""The planner's topics."""

from __future__ import annotations

import time

from geometry_msgs.msg import PoseStamped
from rclpy.node import Node
from std_msgs.msg import Header
from visualization_msgs.msg import MarkerArray

from ... import msg
from ...cell.ledger import Ledger
from ..qos import LATCHED, REMEMBERED
from ..running import steady_clock
from .markers import Picture
from .messages import StateMessages
from .settings import Reporting

_DISCOVERY = 1.0  # s after which every subscriber knows a new publisher
_LEAST_INTERVAL = 0.02  # s between states, on average
_MOST_DUTY = 0.05  # share of the node's time that goes to states and pictures
_CREDIT = 0.5  # s of that allowance that may be spent at once


class PlacementOutlet:
    """`placements` and `target_pose`.

    A late subscriber, such as a restarted arm, must not be handed a placement that is done. DDS
    forgets a latched message only with its publisher, so that is replaced: by a spare made well
    before, because a new publisher's first messages can miss volatile subscribers.
    """

    def __init__(self, node: Node, *, has_arm: bool) -> None:
        self._node, self._has_arm = node, has_arm
        # With no arm, placements come in bursts, and there is nobody to mislead.
        self._publisher = node.create_publisher(
            msg.Placement, "placements", LATCHED if has_arm else REMEMBERED
        )
        self._target = node.create_publisher(PoseStamped, "target_pose", LATCHED)
        self._holding = False
        self._retry = node.create_timer(
            _DISCOVERY / 10, self.withdraw, clock=steady_clock(), autostart=False
        )
        if has_arm:
            self._make_spare()

    def publish(self, placement: msg.Placement) -> None:
        self._retry.cancel()
        self._holding = self._has_arm
        self._publisher.publish(placement)
        self._target.publish(placement.pose)

    def withdraw(self) -> None:
        if not self._holding:
            return
        if time.monotonic() < self._spare_ready:
            self._retry.reset()
            return
        self._retry.cancel()
        self._node.destroy_publisher(self._publisher)
        self._publisher, self._holding = self._spare, False
        self._make_spare()

    def _make_spare(self) -> None:
        self._spare = self._node.create_publisher(msg.Placement, "placements", LATCHED)
        self._spare_ready = time.monotonic() + _DISCOVERY


class StateOutlet:
    """`pallet_state` and `markers`: at once after a change, but merged when changes come fast."""

    def __init__(self, node: Node, ledger: Ledger, reporting: Reporting) -> None:
        self._node, self._ledger, self._frame = node, ledger, reporting.pallet_frame
        self._state, self._picture = StateMessages(reporting), Picture(self._frame)
        self._states = node.create_publisher(msg.PalletState, "pallet_state", LATCHED)
        self._markers = node.create_publisher(MarkerArray, "markers", LATCHED)
        self._not_before = 0.0
        self._later = node.create_timer(
            _LEAST_INTERVAL, self.publish_soon, clock=steady_clock(), autostart=False
        )

    def publish_soon(self) -> None:
        if time.monotonic() >= self._not_before:
            self._publish()
        elif self._later.is_canceled():
            self._later.reset()

    def publish_state(self) -> None:
        header = Header(frame_id=self._frame, stamp=self._node.get_clock().now().to_msg())
        self._states.publish(self._state(self._ledger, header))

    def _publish(self) -> None:
        self._later.cancel()
        now, started = time.monotonic(), time.thread_time()
        self.publish_state()
        self._markers.publish(self._picture(self._ledger))
        charge = max(_LEAST_INTERVAL, (time.thread_time() - started) / _MOST_DUTY)
        self._not_before = min(max(self._not_before, now - _CREDIT) + charge, now + _CREDIT)
