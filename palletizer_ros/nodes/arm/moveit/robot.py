"""The arm's joints and their limits, as `move_group` has them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from threading import Event
from typing import Any

import numpy as np
from rcl_interfaces.msg import ParameterType
from rcl_interfaces.srv import GetParameters, GetParameterTypes, ListParameters
from rclpy.node import Node
from rclpy.parameter import parameter_value_to_python
from std_msgs.msg import String

from ....cell.picking import StageError
from ...qos import LATCHED
from ..calls import call
from ..settings import MoveItSettings
from .move_group import MoveGroup
from .paths.arrays import Array
from .paths.chain import Chain
from .paths.urdf import Joint, joints_to, read_joints

_DESCRIPTION = "robot_description"
_LIMITS = "robot_description_planning.joint_limits"


@dataclass(frozen=True, kw_only=True)
class Robot:
    """The arrays have an entry for each joint of the `group`."""

    joints: list[Joint]
    group: list[str]
    lower: Array
    upper: Array
    speeds: Array
    accelerations: Array

    def chain(self, settings: MoveItSettings, positions: Mapping[str, float]) -> Chain:
        base, tool = settings.base_frame, settings.tool_link
        return Chain(self.joints, base=base, tool=tool, group=self.group, others=positions)


class RobotReader:
    """Blocks, so it is not for use in a callback."""

    def __init__(
        self, node: Node, move_group: MoveGroup, settings: MoveItSettings, closing: Event
    ) -> None:
        self._node, self._move_group, self._settings = node, move_group, settings
        self._closing = closing
        self._published = ""
        self._clients: dict[str, Any] = {}
        node.create_subscription(String, _DESCRIPTION, self._on_description, LATCHED)

    def read(self) -> Robot:
        parameters = self._parameters(self._move_group.node_name())
        # As for move_group itself, the topic counts only if the parameter is not set.
        if not (urdf := parameters.get(_DESCRIPTION) or self._published):
            raise StageError(f"{_DESCRIPTION} is neither a parameter of move_group nor published")
        joints = read_joints(urdf)
        links = {link for joint in joints for link in (joint.parent, joint.child)}
        for name in ("tool_link", "base_frame"):
            if (link := getattr(self._settings, name)) not in links:
                raise StageError(f"{name} is {link!r}, and the robot has no such link")
        group = self._move_group.group_joints()
        if not any(each.leader in group for each in joints_to(self._settings.tool_link, joints)):
            raise StageError(f"the group {self._settings.group!r} does not move the tool_link")
        by_name = {joint.name: joint for joint in joints}
        if unknown := sorted(set(group) - by_name.keys()):
            raise StageError(f"the group has joints that are not in the URDF: {unknown}")
        lower, upper, speeds, accelerations = np.transpose(
            [_limits(by_name[name], parameters) for name in group]
        )
        return Robot(
            joints=joints,
            group=group,
            lower=lower,
            upper=upper,
            speeds=speeds,
            accelerations=accelerations,
        )

    def _parameters(self, owner: str) -> dict[str, Any]:
        """Those that are set: to ask for any other spoils the whole answer."""
        listing = ListParameters.Request(prefixes=[_DESCRIPTION, _LIMITS])
        names = self._call(ListParameters, f"{owner}/list_parameters", listing).result.names
        asking = GetParameterTypes.Request(names=names)
        kinds = self._call(GetParameterTypes, f"{owner}/get_parameter_types", asking).types
        pairs = zip(names, kinds, strict=False)
        names = [name for name, kind in pairs if kind != ParameterType.PARAMETER_NOT_SET]
        getting = GetParameters.Request(names=names)
        values = self._call(GetParameters, f"{owner}/get_parameters", getting).values
        return dict(zip(names, map(parameter_value_to_python, values), strict=False))

    def _call(self, kind: Any, service: str, request: Any) -> Any:
        if service not in self._clients:
            self._clients[service] = self._node.create_client(kind, service)
        timeout = self._settings.service_timeout
        return call(self._clients[service], request, timeout, unless=self._closing)

    def _on_description(self, message: String) -> None:
        self._published = message.data


def _limits(joint: Joint, parameters: Mapping[str, Any]) -> tuple[float, float, float, float]:
    def given(name: str, default: float = 0.0) -> float:
        return float(parameters.get(f"{_LIMITS}.{joint.name}.{name}", default))

    speed = given("max_velocity", joint.speed) if given("has_velocity_limits") else joint.speed
    acceleration = given("max_acceleration") if given("has_acceleration_limits") else 0.0
    for what, limit in (("speed", speed), ("acceleration", acceleration)):
        if not limit > 0:
            raise StageError(f"move_group has no limit on the {what} of joint {joint.name!r}")
    lower, upper = given("min_position", joint.lower), given("max_position", joint.upper)
    return lower, upper, speed, acceleration
