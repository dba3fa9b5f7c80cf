"""The floor, conveyor, pallets and boxes in MoveIt's planning scene."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from threading import RLock
from typing import Any

from geometry_msgs.msg import Pose, Vector3
from moveit_msgs.msg import AttachedCollisionObject, CollisionObject, PlanningScene
from rclpy.node import Node
from shape_msgs.msg import SolidPrimitive
from std_msgs.msg import ColorRGBA
from visualization_msgs.msg import Marker, MarkerArray

from ...poses import to_pose
from ...qos import LATCHED
from ..settings import MoveItSettings
from .move_group import MoveGroup
from .paths.cuboids import Cuboid
from .things import CONVEYOR, MOVING, OURS, WAITING

_CARTON = ColorRGBA(r=0.85, g=0.68, b=0.45, a=1.0)
_DRAWN = {  # by how their names begin; the planner draws the rest
    CONVEYOR: ColorRGBA(r=0.6, g=0.65, b=0.72, a=1.0),
    MOVING: _CARTON,
    WAITING: _CARTON,
}


@dataclass(frozen=True)
class Contents:
    """Our objects."""

    standing: Sequence[Cuboid] = ()  # the fixtures and the stacks
    waiting: Sequence[Cuboid] = ()  # the other boxes on the conveyor
    moving: Cuboid | None = None  # the box of the present pick and place
    gripped: bool = False  # if so, its pose is in the tool's frame

    @property
    def world(self) -> list[Cuboid]:
        loose = [self.moving] if self.moving and not self.gripped else []
        return [*self.standing, *self.waiting, *loose]


class Scene:
    """Is told what should be there, and works out the change from what `move_group` has. So it
    does not matter which of the two was restarted, or when. Any thread may call it."""

    def __init__(self, node: Node, move_group: MoveGroup, settings: MoveItSettings) -> None:
        self._markers = node.create_publisher(MarkerArray, "arm_markers", LATCHED)
        self._move_group = move_group
        self._settings = settings
        self._contents = Contents()
        self._sent: dict[str, Cuboid] = {}
        self._lock = RLock()
        self.has_other_objects = False  # than ours, when it was last changed

    def show(self, **parts: Any) -> None:
        """Replace these parts of the `Contents`, and draw them."""
        with self._lock:
            self._contents = replace(self._contents, **parts)
            self._send()
            self._markers.publish(self._picture())

    @contextmanager
    def without(self, names: Collection[str]) -> Iterator[None]:
        """For a search, which takes the scene as it is."""
        with self._lock:
            self._send(but=names)
            try:
                yield
            finally:
                self._send()

    def _send(self, but: Collection[str] = ()) -> None:
        now = self._move_group.scene()
        present = {item.id for item in now.world.collision_objects if item.id.startswith(OURS)}
        self.has_other_objects = len(now.world.collision_objects) > len(present)
        wanted = {each.name: each for each in self._contents.world if each.name not in but}
        change = PlanningScene(is_diff=True)
        change.robot_state.is_diff = True
        attachments = change.robot_state.attached_collision_objects
        carried = self._contents.moving if self._contents.gripped else None
        for held in now.robot_state.attached_collision_objects:
            if held.object.id.startswith(OURS):
                attachments.append(AttachedCollisionObject(object=_removal(held.object.id)))
                present.add(held.object.id)  # detaching puts it into the world
        if carried:
            attachments.append(in_the_gripper(carried, self._settings))
            present.discard(carried.name)  # and attaching takes it out
        change.world.collision_objects = [_removal(name) for name in present - wanted.keys()]
        for name, each in wanted.items():
            if not (name in present and name in self._sent and each.is_like(self._sent[name])):
                change.world.collision_objects.append(_solid(each, self._settings.base_frame))
        if attachments or change.world.collision_objects:
            self._sent = {}
            self._move_group.apply(change)
        self._sent = wanted

    def _picture(self) -> MarkerArray:
        contents = self._contents
        shown = [(each, self._settings.base_frame) for each in contents.world]
        if contents.moving and contents.gripped:
            shown.append((contents.moving, self._settings.tool_link))
        markers = [Marker(action=Marker.DELETEALL)]
        for each, frame in shown:
            for colour in (_DRAWN[name] for name in _DRAWN if each.name.startswith(name)):
                x, y, z = each.size
                cube = Marker(ns=each.name, type=Marker.CUBE, pose=to_pose(each.centre))
                cube.scale, cube.color, cube.frame_locked = Vector3(x=x, y=y, z=z), colour, True
                cube.header.frame_id = frame
                markers.append(cube)
        return MarkerArray(markers=markers)


def gripper_links(settings: MoveItSettings) -> list[str]:
    return [settings.tool_link, *settings.touch_links.replace(",", " ").split()]


def in_the_gripper(box: Cuboid, settings: MoveItSettings) -> AttachedCollisionObject:
    return attached(box, settings.tool_link, gripper_links(settings))


def attached(box: Cuboid, link: str, touching: Sequence[str] = ()) -> AttachedCollisionObject:
    """The box's pose is in the link's frame."""
    return AttachedCollisionObject(link_name=link, object=_solid(box, link), touch_links=touching)


def _solid(cuboid: Cuboid, frame: str) -> CollisionObject:
    shape = CollisionObject(id=cuboid.name, operation=CollisionObject.ADD)
    shape.header.frame_id, shape.pose = frame, to_pose(cuboid.centre)
    shape.primitives = [SolidPrimitive(type=SolidPrimitive.BOX, dimensions=list(cuboid.size))]
    shape.primitive_poses = [Pose()]
    return shape


def _removal(name: str) -> CollisionObject:
    return CollisionObject(id=name, operation=CollisionObject.REMOVE)
