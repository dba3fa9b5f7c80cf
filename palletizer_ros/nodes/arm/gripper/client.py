"""A suction gripper behind a `SetBool` service, with or without a vacuum switch."""

from __future__ import annotations

from threading import Condition

from geometry_msgs.msg import PoseStamped
from rclpy.node import Node
from std_msgs.msg import Bool
from std_srvs.srv import SetBool

from palletizer_ros.msg import Box

from ....cell.picking import BoxDroppedError, StageError
from ...poses import Matrix, to_pose
from ...qos import LATCHED
from ..calls import call
from ..settings import MoveItSettings

_SWITCH_DELAY = 3.0  # s that the switch may lag behind the service's answer


class Gripper:
    """Blocks, so it is not for use in a callback."""

    def __init__(self, node: Node, settings: MoveItSettings) -> None:
        self._timeout = settings.service_timeout
        self._client = node.create_client(SetBool, settings.gripper_service)
        self._tool_link = settings.tool_link
        self._boxes = node.create_publisher(Box, "gripped_box", LATCHED)
        self._has_switch = bool(settings.holding_topic)
        self._holding: bool | None = None
        self._changed = Condition()
        if self._has_switch:
            node.create_subscription(Bool, settings.holding_topic, self._on_switch, LATCHED)

    def check_ready(self) -> None:
        if not self._client.service_is_ready():
            raise StageError(f"the gripper's service {self._client.srv_name} is not running")

    def announce(self, box: Box, held: Matrix) -> None:
        """Say which box the next grip is for, and its pose in the tool link's frame."""
        pose = PoseStamped(pose=to_pose(held))
        pose.header.frame_id = self._tool_link
        self._boxes.publish(Box(id=box.id, sku=box.sku, size=box.size, mass=box.mass, pose=pose))

    def grip(self) -> bool:
        if self._set(True).success and (not self._has_switch or self._switch_shows(True)):
            return True
        # A vacuum that builds late must not lift the box unseen.
        answer = self._set(False)
        if not answer.success and self._holding:
            raise StageError(f"the grip failed, and the gripper does not let go: {answer.message}")
        return False

    def check_holding(self) -> None:
        if self._holding is False:
            self._set(False)
            raise BoxDroppedError("the gripper no longer holds the box")

    def release(self) -> None:
        self.check_holding()
        answer = self._set(False)
        if answer.success:
            if self._has_switch and not self._switch_shows(False):
                raise StageError("the vacuum switch shows that the box is still held")
        elif self._has_switch and self._switch_shows(False):
            raise BoxDroppedError(f"the box was gone before its release: {answer.message}")
        else:
            raise StageError(f"the gripper did not release: {answer.message}")

    def _set(self, suction: bool) -> SetBool.Response:
        return call(self._client, SetBool.Request(data=suction), self._timeout)

    def _switch_shows(self, holding: bool) -> bool:
        with self._changed:
            return self._changed.wait_for(lambda: self._holding is holding, _SWITCH_DELAY)

    def _on_switch(self, message: Bool) -> None:
        with self._changed:
            self._holding = message.data
            self._changed.notify_all()
