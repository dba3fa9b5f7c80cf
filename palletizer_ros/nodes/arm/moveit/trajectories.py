"""What must hold of a trajectory before the arm is given it. MoveIt's error code does not say."""

from __future__ import annotations

import math
from collections.abc import Mapping
from itertools import pairwise

from trajectory_msgs.msg import JointTrajectory

_AT_THE_START = 0.01  # rad, or m of a sliding joint: what MoveIt allows when it executes


def flaw_of(path: JointTrajectory, start: Mapping[str, float]) -> str:
    """Why a controller would refuse the path from these joint positions; empty if it would not."""
    if not path.points or not path.joint_names:
        return "it is empty"
    for point in path.points:
        if len(point.positions) != len(path.joint_names):
            return "a point lacks a joint"
        if not all(map(math.isfinite, (*point.positions, *point.velocities, *point.accelerations))):
            return "a value is not finite"
    # When the timing of a straight path fails, MoveIt reports success and leaves every time zero.
    times = [(point.time_from_start.sec, point.time_from_start.nanosec) for point in path.points]
    if any(later <= earlier for earlier, later in pairwise(times)):
        return "its times do not increase"
    for name, position in zip(path.joint_names, path.points[0].positions, strict=True):
        # MoveIt may count the turns of an endless joint anew.
        if abs(math.remainder(position - start.get(name, position), math.tau)) > _AT_THE_START:
            return f"it does not begin where {name} is"
    return ""
