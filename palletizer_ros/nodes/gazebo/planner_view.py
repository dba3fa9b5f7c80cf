"""The planner as the line sees it."""

from __future__ import annotations

from typing import Any

from geometry_msgs.msg import PoseStamped
from rclpy.client import Client
from rclpy.node import Node

from ... import msg, srv
from ...model import Box
from ..conversions import box_message
from ..poses import Matrix, from_pose
from ..qos import LATCHED, LOSSLESS
from .requests import SimulationError
from .simulator import Simulator


class PlannerView:
    """Its commands block, so they are not for use in a callback."""

    def __init__(self, node: Node, simulator: Simulator) -> None:
        self.state: msg.PalletState | None = None
        self.targets: dict[str, Matrix] = {}  # by box id, in the pallet frame
        self._simulator = simulator
        self._heard_of: set[str] = set()
        self._boxes = node.create_publisher(msg.Box, "boxes", LOSSLESS)
        self._change = node.create_client(srv.ChangePallet, "change_pallet")
        self._remove = node.create_client(srv.RemoveBox, "remove_box")
        node.create_subscription(msg.PalletState, "pallet_state", self._on_state, LATCHED)
        self._rejections = node.create_subscription(
            msg.Rejection, "rejections", self._on_rejection, LOSSLESS
        )

    def is_up(self) -> bool:
        return bool(
            self.state
            and self._boxes.get_subscription_count()
            and self._rejections.get_publisher_count()
            and self._change.service_is_ready()
            and self._remove.service_is_ready()
        )

    def is_full(self) -> bool:
        return bool(self.state and self.state.full)

    def is_waiting(self, box_id: str) -> bool:
        return any(box.id == box_id for box in (self.state.waiting if self.state else ()))

    def placed(self) -> set[str]:
        """The ids of the boxes on the pallet."""
        return {placement.box.id for placement in (self.state.placements if self.state else ())}

    def announce(self, box: Box, pose: PoseStamped) -> None:
        """Returns once the planner has queued or rejected the box."""
        message = box_message(box)
        message.pose = pose
        self._heard_of.clear()
        self._boxes.publish(message)
        self._simulator.wait(lambda: box.id in self._heard_of)

    def change_pallet(self) -> None:
        before = self.state.pallet_id if self.state else ""
        self._call(self._change, srv.ChangePallet.Request())
        self._simulator.wait(lambda: self.state and self.state.pallet_id != before)

    def remove(self, box_id: str) -> None:
        self._call(self._remove, srv.RemoveBox.Request(box_id=box_id))
        self._simulator.wait(lambda: not self.is_waiting(box_id))

    def _call(self, client: Client, request: Any) -> None:
        future = client.call_async(request)
        self._simulator.wait(future.done)
        if not future.result().success:
            raise SimulationError(f"{client.srv_name} was refused: {future.result().reason}")

    def _on_state(self, state: msg.PalletState) -> None:
        for placement in state.outstanding:
            self.targets[placement.box.id] = from_pose(placement.pose.pose)
        self.state = state
        self._heard_of.update(box.id for box in state.waiting)

    def _on_rejection(self, rejection: msg.Rejection) -> None:
        self._heard_of.add(rejection.box.id)
