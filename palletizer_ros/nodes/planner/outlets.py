"""The planner's topics."""

from __future__ import annotations

import time
from collections.abc import Callable

from geometry_msgs.msg import PoseStamped
from rclpy.node import Node
from visualization_msgs.msg import MarkerArray

from ... import msg
from ...cell.cell import Cell
from ...cell.records import Offer
from ..qos import LATCHED, REMEMBERED
from ..running import steady_clock
from .markers import Picture
from .messages import offer_message
from .settings import Reporting
from .states import StateMessages
from .watch import Watch

_DISCOVERY = 1.0  # s after which every subscriber knows a new publisher
_LEAST_INTERVAL = 0.02  # s between states, on average
_USUAL_DUTY = 0.025  # share of the node's time that goes to states, and to pictures
_CREDIT = 0.5  # s of that allowance that may be spent at once
_STATE_PATIENCE = 0.15  # s that a state waits at most, whatever the allowance
_MOST_DUTY = 0.3  # unless it would then take more than this share, as with thousands waiting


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


class NextOutlet:
    """`next_placement`."""

    def __init__(self, node: Node, reporting: Reporting) -> None:
        self._reporting = reporting
        self._publisher = node.create_publisher(msg.Placement, "next_placement", LATCHED)
        self._publisher.publish(msg.Placement())  # in place of what an earlier planner expected
        self._shown: Offer | None = None

    def show(self, offer: Offer | None) -> None:
        if offer != self._shown:
            self._shown = offer
            message = offer_message(offer, self._reporting) if offer else msg.Placement()
            self._publisher.publish(message)


class StateOutlet:
    """`cell_state`, `pallet_state` and `markers`."""

    def __init__(self, node: Node, cell: Cell, watch: Watch, reporting: Reporting) -> None:
        self._node = node
        self._state = StateMessages(cell, watch, reporting)
        picture = Picture(cell.ledger, reporting.frames)
        self._cells = node.create_publisher(msg.CellState, "cell_state", LATCHED)
        self._pallets = node.create_publisher(msg.PalletState, "pallet_state", LATCHED)
        markers = node.create_publisher(MarkerArray, "markers", LATCHED)
        self._throttles = (
            _Throttle(node, self.publish_state, patience=_STATE_PATIENCE),
            _Throttle(node, lambda: markers.publish(picture()), patience=_CREDIT),
        )

    def publish_soon(self) -> None:
        for throttle in self._throttles:
            throttle.run_soon()

    def publish_state(self) -> None:
        self._pallets.publish(self.publish_cell().pallets[0])

    def publish_cell(self) -> msg.CellState:
        state = self._state(self._node.get_clock().now().to_msg())
        self._cells.publish(state)
        return state


class _Throttle:
    """Does a job at once after a change, but once for many when changes come fast."""

    def __init__(self, node: Node, job: Callable[[], None], *, patience: float) -> None:
        self._job, self._patience = job, patience
        self._not_before = 0.0
        self._later = node.create_timer(
            _LEAST_INTERVAL, self.run_soon, clock=steady_clock(), autostart=False
        )

    def run_soon(self) -> None:
        if time.monotonic() >= self._not_before:
            self._run()
        elif self._later.is_canceled():
            self._later.reset()

    def _run(self) -> None:
        self._later.cancel()
        now, started = time.monotonic(), time.thread_time()
        self._job()
        cost = time.thread_time() - started
        due = max(self._not_before, now - _CREDIT) + max(_LEAST_INTERVAL, cost / _USUAL_DUTY)
        self._not_before = min(due, now + max(self._patience, cost / _MOST_DUTY))
