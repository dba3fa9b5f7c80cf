"""From a path to a motion that keeps every limit. Obstacles are not looked at here."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ....cell.picking import NoPathError, Stage
from ..settings import MoveItSettings
from .paths.arrays import Array, every, travelled
from .paths.cuboids import Cuboid
from .paths.spline import Spline
from .paths.timing import Ending, Limits, timed
from .robot import Robot

Parts = Sequence[tuple[Stage, int]]  # of a path: the stage of each, and its last sample

_CHECK_STEP = 0.04  # m between collision checks, at most
_CHECK_RADIUS = 0.3  # m, at which the turn of the tool or of a joint counts towards that
_FINER = 8  # instants for each point of a trajectory, from which those are chosen
_PAST_A_LIMIT = 1e-3  # rad, as a joint that rests at its limit may seem to be
_SLOW_AT_THE_END = (Stage.DESCEND, Stage.LOWER)


@dataclass(frozen=True)
class Load:
    box: Cuboid  # in the tool's frame
    acceleration: float  # m/s², the most for its centre


@dataclass(frozen=True, eq=False)
class Motion:
    """From rest to rest, through one stage or several."""

    joints: Sequence[str]
    spline: Spline
    path: Array  # samples of the spline, close enough to show any collision
    poses: Array  # the tool's, at those
    parts: Parts

    def end_of(self, stage: Stage) -> int | None:
        return dict(self.parts).get(stage)


class Mechanics:
    """Of one arm, whose joints outside the group stay where `joints` has them."""

    def __init__(self, robot: Robot, settings: MoveItSettings, joints: Mapping[str, float]) -> None:
        self._robot, self._settings = robot, settings
        self.chain = robot.chain(settings, joints)

    def along(self, poses: Array, start: Array, parts: Parts, load: Load | None) -> Motion:
        """Through these poses of the tool."""
        path = self.chain.follow(poses, start)
        if len(path) < len(poses):
            raise NoPathError(stage_at(len(path), parts), "the path leaves the arm's reach")
        return self.through(path, parts, load)

    def through(self, path: Array, parts: Parts, load: Load | None) -> Motion:
        """Through these joint positions."""
        self._check_range(path, parts)
        poses = self.chain.poses(path)
        if load:
            for index in np.flatnonzero(-poses[:, 2, 2] < math.cos(self._settings.max_tilt))[:1]:
                raise NoPathError(stage_at(index, parts), "the box would lean")
            poses = poses @ load.box.centre
        spline, passing = timed(path, poses[:, :3, 3], self._limits(load), self._ending(parts))
        return self._sampled(spline, [(stage, passing[last]) for stage, last in parts])

    def _limits(self, load: Load | None) -> Limits:
        return Limits(
            self._robot.speeds * self._settings.speed,
            self._robot.accelerations * self._settings.acceleration,
            load.acceleration if load else math.inf,
        )

    def _ending(self, parts: Parts) -> Ending | None:
        settings = self._settings
        if settings.slow_distance and parts[-1][0] in _SLOW_AT_THE_END:
            return Ending(settings.slow_distance / 1000, settings.slow_speed)
        return None

    def _check_range(self, path: Array, parts: Parts) -> None:
        lower, upper = self._robot.lower - _PAST_A_LIMIT, self._robot.upper + _PAST_A_LIMIT
        for index, column in np.argwhere((path < lower) | (path > upper))[:1]:
            reason = f"joint {self._robot.group[column]!r} would pass its limit"
            raise NoPathError(stage_at(index, parts), reason)

    def _sampled(self, spline: Spline, ends: Sequence[tuple[Stage, float]]) -> Motion:
        """`ends` has the time at which each part ends."""
        times = np.linspace(0, spline.times[-1], _FINER * len(spline.times))
        path = spline.at(times)
        poses = self.chain.poses(path)
        by_the_tool = np.diff(travelled(poses, _CHECK_RADIUS))
        by_a_joint = _CHECK_RADIUS * np.abs(np.diff(path, axis=0)).max(axis=1)
        chosen = every(_CHECK_STEP, np.append(0, np.cumsum(np.maximum(by_the_tool, by_a_joint))))
        parts = [(stage, int(np.sum(times[chosen] <= end)) - 1) for stage, end in ends[:-1]]
        parts.append((ends[-1][0], len(chosen) - 1))
        return Motion(self._robot.group, spline, path[chosen], poses[chosen], parts)


def stage_at(index: int, parts: Parts) -> Stage:
    return next(stage for stage, last in parts if index <= last)
