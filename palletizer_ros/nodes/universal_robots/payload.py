"""What hangs on the robot's flange: the gripper, and the box that it holds."""

from __future__ import annotations

from dataclasses import dataclass

from rclpy.node import Node
from rclpy.qos import DurabilityPolicy, QoSProfile
from rclpy.time import Time
from tf2_msgs.msg import TFMessage
from tf2_ros import Buffer, TransformException

from palletizer_ros.msg import Box

from ...cell.picking import StageError
from ..poses import from_pose, from_transform
from ..qos import LATCHED
from .settings import AdapterSettings

_STATIC_FRAMES = QoSProfile(depth=100, durability=DurabilityPolicy.TRANSIENT_LOCAL)


@dataclass(frozen=True)
class Payload:
    mass: float  # kg
    centre: tuple[float, ...]  # m, of gravity, in the flange's frame

    def __add__(self, other: Payload) -> Payload:
        mass = self.mass + other.mass
        pairs = zip(self.centre, other.centre, strict=True)
        return Payload(mass, tuple((self.mass * a + other.mass * b) / mass for a, b in pairs))


class Loads:
    """Knows the gripper from the settings, and each box from `gripped_box`."""

    def __init__(self, node: Node, settings: AdapterSettings) -> None:
        centre = (settings.tool_x, settings.tool_y, settings.tool_z)
        self.tool = Payload(settings.tool_mass, tuple(each / 1000 for each in centre))
        self.box: Box | None = None  # that is in the gripper, or about to be
        self._flange = settings.flange_frame
        self._frames = Buffer()
        node.create_subscription(Box, "gripped_box", self._on_box, LATCHED)
        # The gripper is fixed to the flange, and the robot's moving frames would only cost time.
        node.create_subscription(TFMessage, "/tf_static", self._on_frames, _STATIC_FRAMES)

    def with_the_box(self) -> Payload:
        """The gripper alone, where no box or no mass was announced."""
        box = self.box
        if box is None or not box.mass:
            return self.tool
        frame = box.pose.header.frame_id
        try:
            mount = self._frames.lookup_transform(self._flange, frame, Time()).transform
        except TransformException as error:
            raise StageError(f"{frame!r} is not fixed to {self._flange!r}: {error}") from error
        centre = (from_transform(mount) @ from_pose(box.pose.pose))[:3, 3]
        return self.tool + Payload(box.mass, tuple(map(float, centre)))

    def _on_box(self, box: Box) -> None:
        self.box = box

    def _on_frames(self, message: TFMessage) -> None:
        for transform in message.transforms:
            self._frames.set_transform_static(transform, "tf_static")
