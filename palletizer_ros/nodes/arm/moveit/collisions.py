"""Checks a motion against the planning scene, as that will be when the motion runs."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

from moveit_msgs.msg import AttachedCollisionObject, ContactInformation, RobotState
from sensor_msgs.msg import JointState

from ....cell.picking import NoPathError
from ..settings import MoveItSettings
from .motions import Load, Motion, stage_at
from .move_group import MoveGroup
from .paths.cuboids import Cuboid
from .scene import attached, in_the_gripper

_ROUGH = 5  # samples for each one that a rough look checks


@dataclass(frozen=True, kw_only=True)
class Supposed:
    """How things will stand during a motion. The scene need not be changed to say so, and can go
    on showing the box that is being carried meanwhile."""

    obstacles: Sequence[Cuboid] = ()  # ours; they shape the path
    load: Load | None = None
    put_down: Cuboid | None = None  # the box that is in the gripper now, on its target
    gone: Collection[str] = ()  # objects in the scene that will not be there
    left_behind: Collection[str] = ()  # objects that count only after the motion's first part
    rough: bool = False  # it will be planned again before it runs, so a few checks will do


def check(
    move_group: MoveGroup, settings: MoveItSettings, motion: Motion, supposed: Supposed
) -> None:
    """Raises `NoPathError` at a collision."""
    bodies = bodies_of(supposed, settings)
    # The end comes first, since most obstacles are there, and then a rough look at the whole way.
    last = len(motion.path) - 1
    order = [last, *range(0, last, _ROUGH)]
    if not supposed.rough:
        order += [index for index in range(last) if index % _ROUGH]
    states = (state_of(motion.joints, motion.path[index].tolist(), bodies) for index in order)
    for index, contacts in zip(order, move_group.contacts(states), strict=True):
        absent = {*supposed.gone, *(supposed.left_behind if index <= motion.parts[0][1] else ())}
        for contact in contacts:
            if absent.isdisjoint(world_objects(contact)):
                reason = f"{contact.contact_body_1} would touch {contact.contact_body_2}"
                raise NoPathError(stage_at(index, motion.parts), reason)


def bodies_of(supposed: Supposed, settings: MoveItSettings) -> list[AttachedCollisionObject]:
    """In a request, each takes the place of what the scene has attached under its name."""
    bodies = [in_the_gripper(supposed.load.box, settings)] if supposed.load else []
    if supposed.put_down:
        bodies.append(attached(supposed.put_down, settings.base_frame))
    return bodies


def state_of(
    names: Iterable[str], positions: Iterable[float], bodies: list[AttachedCollisionObject]
) -> RobotState:
    return RobotState(
        is_diff=True,  # false would drop whatever else is attached to the robot
        joint_state=JointState(name=list(names), position=list(positions)),
        attached_collision_objects=bodies,
    )


def world_objects(contact: ContactInformation) -> set[str]:
    """Those of its two bodies that are neither a link nor attached to one."""
    bodies = (
        (contact.contact_body_1, contact.body_type_1),
        (contact.contact_body_2, contact.body_type_2),
    )
    return {name for name, kind in bodies if kind == ContactInformation.WORLD_OBJECT}
