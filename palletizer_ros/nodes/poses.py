"""Rigid transforms as 4x4 matrices, in metres."""

from __future__ import annotations

import math

import numpy as np
import tf_transformations
from geometry_msgs.msg import Point, Pose, Quaternion, Transform
from numpy.typing import NDArray

Matrix = NDArray[np.float64]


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


def _matrix(at: Point, q: Quaternion) -> Matrix:
    rotation = tf_transformations.quaternion_matrix((q.x, q.y, q.z, q.w))
    return shift(at.x, at.y, at.z) @ np.asarray(rotation)
