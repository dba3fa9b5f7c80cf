"""The motions of one pick and place, each planned from where the one before ends."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import numpy as np
from moveit_msgs.msg import (
    AttachedCollisionObject,
    Constraints,
    OrientationConstraint,
    RobotState,
    RobotTrajectory,
)
from sensor_msgs.msg import JointState

from ....cell.picking import NoPathError, Stage, StageError
from ...poses import Matrix, angle_between, arcs, at_height, tilt, to_pose
from ..settings import MoveItSettings
from .move_group import MoveGroup, PlanningError

_MAX_STRAY = 0.002  # m sideways, in a straight move
_MAX_TWIST = math.radians(1)
_CHECK_EVERY = 3  # points, which MoveIt puts 0.1 s apart; a wrist takes longer than that to flip
_SHARES_OF_A_RISE = (1, 0.9, 0.75, 0.5, 0.25)


class Route:
    """Grows by one motion at a time. A motion that cannot be had raises `NoPathError`.

    A `varied` route repeats no earlier request, and so no fault that hung on one.
    """

    def __init__(self, move_group: MoveGroup, settings: MoveItSettings, *, varied: bool) -> None:
        self._varied = varied
        self._move_group = move_group
        self._settings = settings
        now = move_group.scene().robot_state.joint_state
        self._joints = dict(zip(now.name, now.position, strict=True))
        self.carried: AttachedCollisionObject | None = None
        self.motions: dict[Stage, list[RobotTrajectory]] = defaultdict(list)
        self.tool = move_group.tool_pose(self._state())

    def vertical(self, stage: Stage, z: float) -> None:
        """Straight up or down."""
        goal = at_height(self.tool, z)
        with _planning(stage):
            motion = self._move_group.follow(self._state(), [goal], varied=self._varied)
            # MoveIt ignores its own jump threshold, and smooths a jump into a wide swing.
            for pose in self._poses(motion):
                stray = np.linalg.norm((pose - goal)[:2, 3])
                if stray > _MAX_STRAY or angle_between(pose, goal) > _MAX_TWIST:
                    raise PlanningError("a joint jumps, and the tool leaves the straight line")
        self._add(stage, motion, goal)

    def rise(self, stage: Stage, z: float) -> bool:
        """Straight up to `z`, or some of the way if it must end sooner. True if it gets there."""
        rise = z - self.tool[2, 3]
        if rise < _MAX_STRAY:
            return True
        for share in _SHARES_OF_A_RISE:
            with suppress(NoPathError):
                self.vertical(stage, self.tool[2, 3] + share * rise)
                return share == 1
        return False

    def swing(self, stage: Stage, goal: Matrix) -> None:
        """Round the base, level."""
        *first_ways, last_way = arcs(self.tool, goal)
        for way in first_ways:
            with suppress(NoPathError):
                return self._follow_level(stage, way)
        self._follow_level(stage, last_way)

    def search(self, stage: Stage, goal: Matrix, seed: dict[str, float]) -> None:
        """By any way, to joint positions near `seed`; level while a box is carried."""
        if unknown := sorted(seed.keys() - self._joints.keys()):
            # move_group aborts on a joint that it does not know.
            raise StageError(f"ready_posture names joints that the robot lacks: {unknown}")
        with _planning(stage):
            end = self._move_group.solve(goal, self._state(seed))
            level = self._level(goal) if self.carried else None
            motion = self._move_group.search(self._state(), end, level, varied=self._varied)
            if self.carried:
                self._check_level(motion)
        self._add(stage, motion, goal)

    def _follow_level(self, stage: Stage, way: list[Matrix]) -> None:
        with _planning(stage):
            motion = self._move_group.follow(self._state(), way, varied=self._varied)
            self._check_level(motion)
        self._add(stage, motion, way[-1])

    def _add(self, stage: Stage, motion: RobotTrajectory, goal: Matrix) -> None:
        path = motion.joint_trajectory
        self.tool = goal
        if len(path.points) > 1:  # else the arm is there already
            self._joints.update(zip(path.joint_names, path.points[-1].positions, strict=True))
            self.motions[stage].append(motion)

    def _state(self, changes: dict[str, float] | None = None) -> RobotState:
        joints = self._joints | (changes or {})
        return RobotState(
            is_diff=True,  # false would drop whatever else is attached to the robot
            joint_state=JointState(name=list(joints), position=list(joints.values())),
            attached_collision_objects=[self.carried] if self.carried else [],
        )

    def _poses(self, motion: RobotTrajectory) -> Iterator[Matrix]:
        path = motion.joint_trajectory
        for point in path.points[::-_CHECK_EVERY]:
            joints = JointState(name=path.joint_names, position=point.positions)
            yield self._move_group.tool_pose(RobotState(is_diff=True, joint_state=joints))

    def _check_level(self, motion: RobotTrajectory) -> None:
        if any(tilt(pose) > self._settings.max_tilt for pose in self._poses(motion)):
            raise PlanningError("the box would lean")

    def _level(self, tool: Matrix) -> Constraints:
        lean = self._settings.max_tilt / 2  # about each of two axes, with room for smoothing
        constraint = OrientationConstraint(
            link_name=self._settings.tool_link,
            orientation=to_pose(tool).orientation,
            absolute_x_axis_tolerance=lean,
            absolute_y_axis_tolerance=lean,
            absolute_z_axis_tolerance=math.pi,
            weight=1.0,
        )
        constraint.header.frame_id = self._settings.base_frame
        return Constraints(orientation_constraints=[constraint])


@contextmanager
def _planning(stage: Stage) -> Iterator[None]:
    try:
        yield
    except PlanningError as error:
        raise NoPathError(stage, str(error)) from error
