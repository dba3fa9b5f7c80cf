"""Trajectory messages: those that MoveIt finds, and those that the arm is given."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np
from builtin_interfaces.msg import Duration
from scipy.interpolate import CubicSpline
from trajectory_msgs.msg import JointTrajectory, JointTrajectoryPoint

from .paths.arrays import Array
from .paths.spline import Spline

_AT_THE_START = 0.01  # rad, or m of a sliding joint: what MoveIt allows when it executes
_SAMPLE_TIME = 0.04  # s
_SAMPLES = (8, 600)  # the fewest and the most


def flaw_of(path: JointTrajectory, start: Mapping[str, float]) -> str:
    """Why a controller would refuse the path from these joint positions; empty if it would not."""
    if not path.points or not path.joint_names:
        return "it is empty"
    for point in path.points:
        if len(point.positions) != len(path.joint_names):
            return "a point lacks a joint"
        if not all(map(math.isfinite, (*point.positions, *point.velocities, *point.accelerations))):
            return "a value is not finite"
    # When its timing fails, MoveIt may report success and leave every time zero.
    times = [(point.time_from_start.sec, point.time_from_start.nanosec) for point in path.points]
    if any(later <= earlier for earlier, later in pairwise(times)):
        return "its times do not increase"
    for name, position in zip(path.joint_names, path.points[0].positions, strict=True):
        # MoveIt may count the turns of an endless joint anew.
        if abs(math.remainder(position - start.get(name, position), math.tau)) > _AT_THE_START:
            return f"it does not begin where {name} is"
    return ""


def path_of(found: JointTrajectory, names: Sequence[str], start: Array) -> Array:
    """Samples of a flawless trajectory of two points or more, with a column for each name."""
    columns = [found.joint_names.index(name) for name in names]
    points = np.array([point.positions for point in found.points])[:, columns]
    points += np.round((start - points[0]) / math.tau) * math.tau
    times = [each.time_from_start.sec + each.time_from_start.nanosec / 1e9 for each in found.points]
    count = int(np.clip((times[-1] - times[0]) / _SAMPLE_TIME, *_SAMPLES))
    curve = CubicSpline(times, points, bc_type="clamped")
    return np.asarray(curve(np.linspace(times[0], times[-1], count)))


def trajectory_of(spline: Spline, names: Sequence[str]) -> JointTrajectory:
    states = np.stack([spline.at(spline.times, order) for order in range(3)], axis=1)
    states[[0, -1], 1:] = 0  # exactly: a controller refuses a last point that moves
    points = []
    for time, (positions, speeds, accelerations) in zip(spline.times, states.tolist(), strict=True):
        sec, nanosec = divmod(round(time * 1e9), 10**9)
        point = JointTrajectoryPoint(time_from_start=Duration(sec=sec, nanosec=nanosec))
        point.positions, point.velocities, point.accelerations = positions, speeds, accelerations
        points.append(point)
    return JointTrajectory(joint_names=list(names), points=points)
