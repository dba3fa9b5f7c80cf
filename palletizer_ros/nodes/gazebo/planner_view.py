"""The planner and the arm node as the line sees them."""

from __future__ import annotations

from typing import Any

from geometry_msgs.msg import PoseStamped
from rclpy.client import Client
from rclpy.node import Node

from ... import msg, srv
from ...model import Box
from ..conversions import exact_box_message
from ..poses import Matrix, from_pose
from ..qos import LATCHED, LOSSLESS
from .requests import SimulationError
from .simulator import Simulator


class PlannerView:
    """Its commands block, so they are not for use in a callback."""

    def __init__(self, node: Node, simulator: Simulator) -> None:
        self.state = msg.CellState()
        # By box id: the station, and the pose in its frame that the arm was sent to.
        self.targets: dict[str, tuple[int, Matrix]] = {}
        self.given_up: set[str] = set()  # ids that the planner has heard of, and no longer has
        self._simulator = simulator
        self._known: set[str] = set()
        self._arm_is_ready = False
        self._boxes = node.create_publisher(msg.Box, "boxes", LOSSLESS)
        self._poses = node.create_publisher(msg.Box, "box_poses", LOSSLESS)
        self._change = node.create_client(srv.ChangePallet, "change_pallet")
        self._finish = node.create_client(srv.FinishPallet, "finish_pallet")
        self._confirm = node.create_client(srv.ConfirmPlacement, "confirm_placement")
        node.create_subscription(msg.CellState, "cell_state", self._on_state, LATCHED)
        node.create_subscription(msg.ArmState, "arm_state", self._on_arm, 1)
        node.create_subscription(msg.Placement, "placements", self._on_placement, LOSSLESS)
        self._rejections = node.create_subscription(
            msg.Rejection, "rejections", self._on_rejection, LOSSLESS
        )

    def is_up(self) -> bool:
        return bool(
            self.state.pallets
            and self._arm_is_ready
            and self._boxes.get_subscription_count()
            and self._rejections.get_publisher_count()
            and all(each.service_is_ready() for each in (self._change, self._finish, self._confirm))
        )

    def outstanding(self) -> str | None:
        """The id of the box that the arm is to place."""
        offers = (each.box.id for pallet in self.state.pallets for each in pallet.outstanding)
        return next(offers, None)

    def announce(self, box: Box, pose: PoseStamped) -> None:
        self._boxes.publish(_message(box, pose))

    def show(self, box: Box, pose: PoseStamped | None) -> None:
        """Tell the arm where a box rests on the conveyor; None: it does not."""
        self._poses.publish(_message(box, pose or PoseStamped()))

    def finish_pallet(self, pallet: msg.PalletState) -> None:
        request = srv.FinishPallet.Request(station=pallet.station, number=pallet.number)
        self._call(self._finish, request)
        self._simulator.wait(lambda: self._now(pallet).finished or self._has_left(pallet))

    def change_pallet(self, pallet: msg.PalletState) -> None:
        request = srv.ChangePallet.Request(station=pallet.station, replaces=pallet.number)
        self._call(self._change, request)
        self._simulator.wait(lambda: self._has_left(pallet))

    def lose(self, box_id: str) -> None:
        """Take a box out of the queue, if it is there."""
        request = srv.ConfirmPlacement.Request(box_id=box_id)
        request.outcome = request.LOST
        self._simulator.wait(self._confirm.call_async(request).done)

    def _now(self, pallet: msg.PalletState) -> msg.PalletState:
        return self.state.pallets[pallet.station]

    def _has_left(self, pallet: msg.PalletState) -> bool:
        return bool(self._now(pallet).number != pallet.number)

    def _call(self, client: Client, request: Any) -> None:
        future = client.call_async(request)
        self._simulator.wait(future.done)
        if not future.result().success:
            raise SimulationError(f"{client.srv_name} was refused: {future.result().reason}")

    def _on_state(self, state: msg.CellState) -> None:
        known = {box.id for box in state.pallets[0].waiting}
        for pallet in state.pallets:
            known.update(each.box.id for each in pallet.placements)
            for placement in pallet.outstanding:
                self._on_placement(placement)
        self.state = state
        self.given_up.update(self._known - known)
        self._known = known

    def _on_placement(self, placement: msg.Placement) -> None:
        self.targets[placement.box.id] = placement.station, from_pose(placement.pose.pose)

    def _on_arm(self, state: msg.ArmState) -> None:
        self._arm_is_ready = all(alarm.code != msg.Alarm.NOT_READY for alarm in state.alarms)

    def _on_rejection(self, rejection: msg.Rejection) -> None:
        self.given_up.add(rejection.box.id)


def _message(box: Box, pose: PoseStamped) -> msg.Box:
    message = exact_box_message(box)
    message.pose = pose
    return message
