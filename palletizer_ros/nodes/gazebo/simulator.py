"""The running Gazebo: where things are, and adding, joining and removing boxes."""

from __future__ import annotations

import math
from collections.abc import Callable
from pathlib import Path
from threading import Condition
from typing import Any

import numpy as np

from ...model import Box
from ..poses import Matrix, angle_between, from_pose, to_pose
from . import descriptions
from .bindings import (
    Boolean,
    Double,
    Empty,
    Entity,
    EntityFactory,
    EntityPlugin_V,
    Node,
    Pose_V,
    Scene,
    SerializedStepMap,
)
from .descriptions import GRIPPER_LINK, ROBOT, WORLD, link_name, model_name
from .requests import Requests, SimulationError

_DETACH_TOPIC = "/suction/detach"  # one for every box, so that its publisher is always known
_PATIENCE = 5.0  # s, for a queued command to take effect
_STILL_TIME = 0.2  # s
_STILL_DISTANCE = 0.0003  # m
_STILL_ANGLE = math.radians(0.05)


class ClosedError(Exception):
    """The simulator was closed while a thread waited on it."""


class Simulator:
    """Methods block until their effect shows, because Gazebo answers as soon as it has queued.

    Times are simulated, so a slow or paused simulation fails nothing.
    """

    def __init__(self, worlds: Path) -> None:
        self.time = 0.0  # s
        self._worlds = worlds
        self._moving: dict[str, Any] = {}  # by name: models in the world, links in their model
        self._closed = False
        self._news = Condition()
        self._requests = Requests()
        self._node = Node()
        self._detach = self._node.advertise(_DETACH_TOPIC, Empty)
        self._drive = self._node.advertise(descriptions.DRIVE_TOPIC, Double)
        self._node.subscribe(Pose_V, f"/world/{WORLD}/dynamic_pose/info", self._on_poses)

    def close(self) -> None:
        with self._news:
            self._closed = True
            self._news.notify_all()
        self._node.unsubscribe(f"/world/{WORLD}/dynamic_pose/info")
        self._requests.close()

    def wait(self, condition: Callable[[], object], seconds: float = math.inf) -> bool:
        """Wait until `condition`, which is tried whenever poses arrive. False after `seconds`."""
        deadline = self.time + seconds
        while True:
            now = self.time
            if condition():
                return True
            if now >= deadline:
                return False
            with self._news:
                if not self._closed and self.time == now:
                    self._news.wait()
                if self._closed:
                    raise ClosedError

    def is_up(self) -> bool:
        return GRIPPER_LINK in self._moving

    def gripper_pose(self) -> Matrix:
        moving = self._moving
        return from_pose(moving[ROBOT]) @ from_pose(moving[GRIPPER_LINK])

    def plate_position(self) -> float:
        """In metres from the infeed."""
        moving = self._moving
        plate = from_pose(moving["conveyor"]) @ from_pose(moving[descriptions.PLATE_LINK])
        return float(plate[0, 3] - descriptions.INFEED[0])

    def drive_plate(self, position: float) -> None:
        self._drive.publish(Double(data=position))

    def box_pose(self, box_id: str) -> Matrix | None:
        """Its centre in the world. None for a box that is frozen or not there."""
        found = self._moving.get(model_name(box_id))
        return None if found is None else from_pose(found)

    def loose_pose(self, box_id: str) -> Matrix:
        """The same, of a box that must be there."""
        if (pose := self.box_pose(box_id)) is None:
            raise SimulationError(f"the box {box_id!r} has vanished from the world")
        return pose

    def resting_pose(self, box_id: str) -> Matrix | None:
        """Wait for a box to lie still. None if it does not, or is not there."""
        deadline = self.time + _PATIENCE
        while (before := self.box_pose(box_id)) is not None and self.time < deadline:
            self.wait(lambda: False, _STILL_TIME)
            after = self.box_pose(box_id)
            if after is not None and _is_same_pose(before, after):
                return after
        return None

    def add(self, box: Box, pose: Matrix, *, frozen: bool = False) -> None:
        request = EntityFactory(sdf=descriptions.box_sdf(self._worlds, box, frozen=frozen))
        wanted = to_pose(pose)
        for part, axes in (("position", "xyz"), ("orientation", "xyzw")):
            for axis in axes:
                setattr(getattr(request.pose, part), axis, getattr(getattr(wanted, part), axis))
        self._ask("create", request)
        self._expect(lambda: self._exists(box.id, frozen), f"add the box {box.id!r}")

    def remove(self, box_id: str) -> None:
        frozen = self.box_pose(box_id) is None
        self._ask("remove", Entity(name=model_name(box_id), type=Entity.MODEL))
        self._expect(lambda: not self._exists(box_id, frozen), f"remove the box {box_id!r}")

    def attach(self, box_id: str) -> None:
        """Join a box to the gripper where it is, whatever the distance."""
        request = EntityPlugin_V(entity=Entity(id=self._moving[ROBOT].id))
        request.plugins.add(
            name="gz::sim::systems::DetachableJoint",
            filename="gz-sim-detachable-joint-system",
            innerxml=f"<parent_link>{GRIPPER_LINK}</parent_link>"
            f"<child_model>{model_name(box_id)}</child_model>"
            f"<child_link>{link_name(box_id)}</child_link>"
            f"<detach_topic>{_DETACH_TOPIC}</detach_topic>"
            "<output_topic>/suction/state</output_topic>",
        )
        self._ask("entity/system/add", request)
        self._expect(lambda: self._is_attached(box_id), f"attach the box {box_id!r}")

    def detach(self, box_id: str) -> None:
        def detached() -> bool:
            self._detach.publish(Empty())  # again each time: a topic may lose it
            return not self._is_attached(box_id)

        self._expect(detached, f"detach the box {box_id!r}")

    def _is_attached(self, box_id: str) -> bool:
        """Look for the joint itself, since the message that announces it can be lost."""
        moving = self._moving
        if link_name(box_id) not in moving:
            return False
        joint = f"{moving[GRIPPER_LINK].id} {moving[link_name(box_id)].id} fixed".encode()
        entities = self._ask("state", Empty(), SerializedStepMap).state.entities.values()
        return any(
            part.component == joint
            for entity in entities
            if not entity.remove
            for part in entity.components.values()
        )

    def _exists(self, box_id: str, frozen: bool) -> bool:
        if not frozen:
            return model_name(box_id) in self._moving
        models = self._ask("scene/info", Empty(), Scene).model
        return any(model.name == model_name(box_id) for model in models)

    def _ask(self, service: str, request: Any, answer_type: Any = Boolean) -> Any:
        return self._requests.ask(f"/world/{WORLD}/{service}", request, answer_type)

    def _expect(self, effect: Callable[[], bool], what: str) -> None:
        if not self.wait(effect, _PATIENCE):
            raise SimulationError(f"Gazebo did not {what}; its own log may say why")

    def _on_poses(self, message: Any) -> None:
        with self._news:
            self._moving = {pose.name: pose for pose in message.pose}
            self.time = message.header.stamp.sec + message.header.stamp.nsec / 1e9
            self._news.notify_all()


def _is_same_pose(first: Matrix, second: Matrix) -> bool:
    distance = np.linalg.norm((first - second)[:3, 3])
    return bool(distance < _STILL_DISTANCE and angle_between(first, second) < _STILL_ANGLE)
