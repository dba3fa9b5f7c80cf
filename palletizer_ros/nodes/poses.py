"""Rigid transforms as 4x4 matrices, in metres."""

from __future__ import annotations

import math

import numpy as np
import tf_transformations
from geometry_msgs.msg import Point, Pose, Quaternion, Transform
from numpy.typing import NDArray

Matrix = NDArray[np.float64]

_ARC_STEP = math.radians(3)
_WIDE_SWING = math.radians(135)  # beyond it, the other way round is not much longer


def from_pose(pose: Pose) -> Matrix:
    return _matrix(pose.position, pose.orientation)


def from_transform(transform: Transform) -> Matrix:
    return _matrix(transform.translation, transform.rotation)


def to_pose(matrix: Matrix) -> Pose:
    x, y, z = map(float, matrix[:3, 3])
    qx, qy, qz, qw = map(float, tf_transformations.quaternion_from_matrix(matrix))
    return Pose(position=Point(x=x, y=y, z=z), orientation=Quaternion(x=qx, y=qy, z=qz, w=qw))


def shift(x: float = 0.0, y: float = 0.0, z: float = 0.0) -> Matrix:
    return np.asarray(tf_transformations.translation_matrix((x, y, z)))


def turn(angle: float) -> Matrix:
    """About z."""
    return np.asarray(tf_transformations.rotation_matrix(angle, (0, 0, 1)))


def inverse(matrix: Matrix) -> Matrix:
    return np.asarray(tf_transformations.inverse_matrix(matrix))


def at_height(pose: Matrix, z: float) -> Matrix:
    return shift(z=z - pose[2, 3]) @ pose


def tilt(tool: Matrix) -> float:
    """The angle between a tool's z and straight down."""
    return math.acos(np.clip(-tool[2, 2], -1, 1))


def angle_between(first: Matrix, second: Matrix) -> float:
    return math.acos(np.clip((np.trace(first[:3, :3].T @ second[:3, :3]) - 1) / 2, -1, 1))


def arcs(start: Matrix, end: Matrix) -> list[list[Matrix]]:
    """Ways to swing a level tool round the base, where a straight line might cross it.

    The shorter comes first. A wide swing has two, since the first joint's limit may bar one.
    """
    swing = _wrapped(_bearing(end[:2, 3]) - _bearing(start[:2, 3]))
    swings = (
        [swing, swing - math.copysign(math.tau, swing)] if abs(swing) > _WIDE_SWING else [swing]
    )
    return [_arc(start, end, each) for each in swings]


def _arc(start: Matrix, end: Matrix, swing: float) -> list[Matrix]:
    """The tool turns with the arm, and at most half a turn against it, to spare the last joint."""
    twist = _wrapped(_bearing(end[:2, 0]) - _bearing(start[:2, 0]) - swing)
    travel = (turn(-swing) @ end)[:3, 3] - start[:3, 3]
    steps = max(1, math.ceil(max(abs(swing), abs(twist)) / _ARC_STEP))
    waypoints = []
    for share in np.linspace(0, 1, steps + 1)[1:-1]:
        pose = turn(share * twist) @ start
        pose[:3, 3] = start[:3, 3] + share * travel
        waypoints.append(turn(share * swing) @ pose)
    return [*waypoints, end]


def _matrix(at: Point, q: Quaternion) -> Matrix:
    rotation = tf_transformations.quaternion_matrix((q.x, q.y, q.z, q.w))
    return shift(at.x, at.y, at.z) @ np.asarray(rotation)


def _bearing(vector: Matrix) -> float:
    return math.atan2(vector[1], vector[0])


def _wrapped(angle: float) -> float:
    return math.remainder(angle, math.tau)
