"""Motions, each planned from where the one before ends, and checked as it will be run."""

from __future__ import annotations

import math
from collections.abc import Mapping
from contextlib import suppress

import numpy as np
from moveit_msgs.msg import Constraints, OrientationConstraint, RobotState

from ....cell.picking import NoPathError, Stage
from ...poses import Matrix, to_pose
from ..settings import MoveItSettings
from .collisions import Supposed, bodies_of, check, state_of, world_objects
from .motions import Mechanics, Motion
from .move_group import FlawedWayError, MoveGroup, PlanningError
from .paths.arrays import Array
from .paths.cuboids import Cuboid
from .paths.hop import Room, Way, hop, straight, ways
from .robot import Robot
from .scene import gripper_links
from .trajectories import path_of

Stages = tuple[Stage, Stage, Stage]  # of a hop's way up, across and down

_STRAIGHT = 0.04  # m that a load rises above its neighbours before it moves sideways
_NO_WAY = 0.001  # m
_HIGHER = np.array([0.0, 0.3, 0.6, 0.9])  # m
_SAME_POSTURE = 0.5  # rad
_SEARCHES = 3  # a way that grazes an obstacle can collide once it is smoothed
_SHARES_OF_A_RISE = (1, 0.9, 0.75, 0.5, 0.25)


class Route:
    """Grows by one motion at a time. A motion that cannot be had raises `NoPathError`."""

    def __init__(
        self,
        move_group: MoveGroup,
        robot: Robot,
        settings: MoveItSettings,
        joints: Mapping[str, float],
    ) -> None:
        self._move_group, self._group, self._settings = move_group, robot.group, settings
        self._mechanics = Mechanics(robot, settings, joints)
        self._motions: list[Motion] = []
        self.joints = dict(joints)
        self.supposed = Supposed()  # of the motions to come

    @property
    def tool(self) -> Matrix:
        return self._mechanics.chain.poses(self._positions()[None])[0]

    def take(self) -> list[Motion]:
        """Those since the last call."""
        motions, self._motions = self._motions, []
        return motions

    def has_posture(self, posture: Mapping[str, float]) -> bool:
        """Whether the arm could have swung from there to where it is, whole turns aside."""
        chain, other = self._mechanics.chain, self._positions(posture)
        start = chain.poses(other[None])[0]
        way = ways(start, self.tool)[0][0]
        poses = hop(start, self.tool, way, load=(), obstacles=(), room=Room(_NO_WAY, 0)).poses
        path = chain.follow(poses, other)
        if len(path) < len(poses):
            return False
        apart = (path[-1] - self._positions() + math.pi) % math.tau - math.pi
        return bool(np.abs(apart).max() < _SAME_POSTURE)

    def round_the_gripper(self) -> set[str]:
        """The objects that the scene shows overlapping it."""
        links = set(gripper_links(self._settings))
        (contacts,) = self._move_group.contacts([self._state()])
        touching = (each for each in contacts if links & {each.contact_body_1, each.contact_body_2})
        return set().union(*map(world_objects, touching))

    def hop(self, stages: Stages, goal: Matrix, *, over_all: float) -> None:
        """As low as our own objects allow. If anything is in that way, then higher and higher,
        from the height `over_all` on."""
        failures: list[NoPathError] = []
        high = max(over_all, self.tool[2, 3], goal[2, 3]) + _HIGHER
        for at_least in (-math.inf, *high):
            for twists in ways(self.tool, goal):
                try:
                    return self._add(self._hop(stages, goal, twists, at_least))
                except NoPathError as failure:
                    failures.append(failure)
                    if failure.stage is not stages[1]:  # the straight parts are in every hop
                        raise failures[0] from None
        raise failures[0]

    def vertical(self, stage: Stage, z: float) -> None:
        """Straight up or down."""
        if abs(z - self.tool[2, 3]) >= _NO_WAY:
            poses = straight(self.tool, z)
            parts = [(stage, len(poses) - 1)]
            self._add(self._mechanics.along(poses, self._positions(), parts, self.supposed.load))

    def rise(self, stage: Stage, z: float) -> bool:
        """Straight up to `z`, or some of the way if it must end sooner. True if it gets there."""
        rise = z - self.tool[2, 3]
        if rise < _NO_WAY:
            return True
        for share in _SHARES_OF_A_RISE:
            with suppress(NoPathError):
                self.vertical(stage, self.tool[2, 3] + share * rise)
                return share == 1
        return False

    def search(self, stage: Stage, goal: Matrix, seed: Mapping[str, float]) -> None:
        """By any way, to joint positions near `seed`; level while a box is carried.

        The scene must be as it will be: MoveIt's search knows nothing of what is supposed gone.
        """
        for _ in range(_SEARCHES):
            try:
                return self._search(stage, goal, seed)
            except (FlawedWayError, NoPathError) as error:
                reason = str(error)
            except PlanningError as error:
                raise NoPathError(stage, str(error)) from error
        raise NoPathError(stage, reason)

    def _hop(self, stages: Stages, goal: Matrix, twists: list[Way], at_least: float) -> Motion:
        """With the first twist that the joints allow."""
        settings, load = self._settings, self.supposed.load
        failures = []
        for way in twists:
            shape = hop(
                self.tool,
                goal,
                way,
                load=[gripper_of(settings), *([load.box] if load else [])],
                obstacles=self.supposed.obstacles,
                room=Room(max(_STRAIGHT, settings.slow_distance / 1000), settings.clearance / 1000),
                at_least=at_least,
            )
            lasts = (shape.risen, shape.arrived, len(shape.poses) - 1)
            parts = list(zip(stages, lasts, strict=True))
            try:
                return self._mechanics.along(shape.poses, self._positions(), parts, load)
            except NoPathError as failure:
                failures.append(failure)
        raise failures[0]

    def _search(self, stage: Stage, goal: Matrix, seed: Mapping[str, float]) -> None:
        load = self.supposed.load
        end = self._move_group.solve(goal, self._state(seed))
        found = self._move_group.search(self._state(), end, self._level(goal) if load else None)
        if len(found.points) > 1:  # else the arm is there already
            path = path_of(found, self._group, self._positions())
            self._add(self._mechanics.through(path, [(stage, len(path) - 1)], load))

    def _add(self, motion: Motion) -> None:
        check(self._move_group, self._settings, motion, self.supposed)
        self.joints.update(zip(self._group, motion.path[-1].tolist(), strict=True))
        self._motions.append(motion)

    def _positions(self, changes: Mapping[str, float] | None = None) -> Array:
        joints = self.joints | dict(changes or {})
        return np.array([joints[name] for name in self._group])

    def _state(self, changes: Mapping[str, float] | None = None) -> RobotState:
        joints = self.joints | dict(changes or {})
        return state_of(joints.keys(), joints.values(), bodies_of(self.supposed, self._settings))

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


def gripper_of(settings: MoveItSettings) -> Cuboid:
    """Its face, in the tool's frame."""
    size = (settings.gripper_length / 1000, settings.gripper_width / 1000, 0.0)
    return Cuboid("gripper", size, np.eye(4))
