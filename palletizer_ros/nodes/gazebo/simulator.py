"""The running Gazebo: where things are, and adding, joining and removing boxes."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from pathlib import Path
from threading import Condition
from typing import Any

from ...model import Box
from ..poses import Matrix, to_pose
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
    StringMsg,
)
from .descriptions import PATCHES, ROBOT, WORLD, link_name, model_name, patch_name
from .requests import Requests, SimulationError
from .robot import GRIPPER_LINK
from .snapshot import Snapshot

_DETACH_TOPIC = "/suction/detach"  # one for every box, so that its publisher is always known
_JOINT_TOPIC = "/suction/state"
_POSE_TOPIC = f"/world/{WORLD}/dynamic_pose/info"
_PATIENCE = 5.0  # s, for a queued command to take effect
_WORD_TIME = 0.1  # s, after which the joint's message is taken for lost


class ClosedError(Exception):
    """The simulator was closed while a thread waited on it."""


class Simulator:
    """Methods block until their effect shows, because Gazebo answers as soon as it has queued.

    Times are simulated, so a slow or paused simulation fails nothing.
    """

    def __init__(self, worlds: Path) -> None:
        self.now = Snapshot()
        self.on_snapshot: Callable[[Snapshot], None] = lambda _: None  # must not block
        self._worlds = worlds
        self._frozen: dict[str, Matrix] = {}  # replaced and never changed, since snapshots share it
        self._joint_word = ""
        self._closed = False
        self._news = Condition()
        self._requests = Requests()
        self._node = Node()
        self._detach = self._node.advertise(_DETACH_TOPIC, Empty)
        self._drives = [
            self._node.advertise(f"/conveyor/{patch_name(patch)}", Double)
            for patch in range(PATCHES)
        ]
        self._node.subscribe(StringMsg, _JOINT_TOPIC, self._on_joint)
        self._node.subscribe(Pose_V, _POSE_TOPIC, self._on_poses)

    @property
    def time(self) -> float:
        return self.now.time

    def close(self) -> None:
        with self._news:
            self._closed = True
            self._news.notify_all()
        for topic in (_POSE_TOPIC, _JOINT_TOPIC):
            self._node.unsubscribe(topic)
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

    def pause(self, seconds: float) -> None:
        self.wait(lambda: False, seconds)

    def is_up(self) -> bool:
        return GRIPPER_LINK in self.now.moving

    def patch_position(self, patch: int) -> float:
        """The x of its middle."""
        return float(self.now.moving[patch_name(patch)].position.x)

    def drive_patch(self, patch: int, position: float) -> None:
        """To so many metres from the infeed."""
        self._drives[patch].publish(Double(data=position))

    def box_pose(self, box_id: str) -> Matrix:
        """The centre, in the world, of a box that must be there."""
        if (pose := self.now.box(box_id)) is None:
            raise SimulationError(f"the box {box_id!r} has vanished from the world")
        return pose

    def add(self, box: Box, pose: Matrix, patch: int) -> None:
        """Put a box on a patch of the belt."""
        self._create(descriptions.box_sdf(self._worlds, box, patch=patch), pose)
        self._expect(lambda: self._is_loose(box.id), f"add the box {box.id!r}")

    def freeze(self, box: Box, pose: Matrix) -> None:
        """Replace a box by a static one. Nothing may rest on it meanwhile."""
        self._frozen = self._frozen | {box.id: pose}
        self._remove([box.id])
        self._create(descriptions.box_sdf(self._worlds, box, frozen=True), pose)

    def remove(self, box_ids: Sequence[str]) -> None:
        self._remove(box_ids)
        if self._frozen.keys() & box_ids:
            names = set(map(model_name, box_ids))
            self._expect(lambda: not names & self._models(), "remove a frozen box")
            self._frozen = {key: pose for key, pose in self._frozen.items() if key not in box_ids}

    def attach(self, box_id: str) -> None:
        """Join a box to the gripper where it is, whatever the distance."""
        request = EntityPlugin_V(entity=Entity(id=self.now.moving[ROBOT].id))
        request.plugins.add(
            name="gz::sim::systems::DetachableJoint",
            filename="gz-sim-detachable-joint-system",
            innerxml=f"<parent_link>{GRIPPER_LINK}</parent_link>"
            f"<child_model>{model_name(box_id)}</child_model>"
            f"<child_link>{link_name(model_name(box_id))}</child_link>"
            f"<detach_topic>{_DETACH_TOPIC}</detach_topic>"
            f"<output_topic>{_JOINT_TOPIC}</output_topic>",
        )
        self._joint_word = ""
        self._ask("entity/system/add", request)
        if not self.wait(lambda: self._joint_word == "attached", _WORD_TIME):
            self._expect(lambda: self._is_attached(box_id), f"attach the box {box_id!r}")

    def detach(self, box_id: str) -> None:
        def detached() -> bool:
            self._detach.publish(Empty())  # again each time: a topic may lose it
            return not self._is_attached(box_id)

        self._joint_word = ""
        self._detach.publish(Empty())
        if not self.wait(lambda: self._joint_word == "detached", _WORD_TIME):
            self._expect(detached, f"detach the box {box_id!r}")

    def _create(self, sdf: str, pose: Matrix) -> None:
        request, wanted = EntityFactory(sdf=sdf), to_pose(pose)
        for part, axes in (("position", "xyz"), ("orientation", "xyzw")):
            for axis in axes:
                setattr(getattr(request.pose, part), axis, getattr(getattr(wanted, part), axis))
        self._ask("create", request)

    def _remove(self, box_ids: Sequence[str]) -> None:
        for box_id in box_ids:
            self._ask("remove", Entity(name=model_name(box_id), type=Entity.MODEL))
        self._expect(lambda: not any(map(self._is_loose, box_ids)), f"remove the boxes {box_ids}")

    def _is_attached(self, box_id: str) -> bool:
        """Look for the joint itself, in the state of the whole world. That is slow, but sure."""
        moving, link = self.now.moving, link_name(model_name(box_id))
        if link not in moving:
            return False
        joint = f"{moving[GRIPPER_LINK].id} {moving[link].id} fixed".encode()
        entities = self._ask("state", Empty(), SerializedStepMap).state.entities.values()
        return any(
            part.component == joint
            for entity in entities
            if not entity.remove
            for part in entity.components.values()
        )

    def _is_loose(self, box_id: str) -> bool:
        return model_name(box_id) in self.now.moving

    def _models(self) -> set[str]:
        return {model.name for model in self._ask("scene/info", Empty(), Scene).model}

    def _ask(self, service: str, request: Any, answer_type: Any = Boolean) -> Any:
        return self._requests.ask(f"/world/{WORLD}/{service}", request, answer_type)

    def _expect(self, effect: Callable[[], bool], what: str) -> None:
        if not self.wait(effect, _PATIENCE):
            raise SimulationError(f"Gazebo did not {what}; its own log may say why")

    def _on_joint(self, message: Any) -> None:
        self._joint_word = message.data

    def _on_poses(self, message: Any) -> None:
        stamp, moving = message.header.stamp, {pose.name: pose for pose in message.pose}
        snapshot = Snapshot(stamp.sec + stamp.nsec / 1e9, moving, self._frozen)
        self.on_snapshot(snapshot)
        with self._news:
            self.now = snapshot
            self._news.notify_all()
