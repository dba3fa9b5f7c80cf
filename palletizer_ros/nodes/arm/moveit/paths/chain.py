"""Forward and inverse kinematics of a whole path at once; MoveIt takes one pose a call."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike

from .arrays import Array, every, travelled
from .urdf import Joint, joints_to

_STRIDE = 0.2  # m between the poses that are stepped to one after another, to stay in one posture
_STRIDE_RADIUS = 0.5  # m, at which a turn of the tool counts as travel
_NEWTON_STEPS = 12
_LONGEST_STEP = 0.5  # rad, of one of those
_DAMPING = 1e-8  # lets an arm have fewer than six joints
_EXACT = 1e-7  # m and rad: where Newton's method ends
_REACHED = 1e-4  # m and rad
_JUMP = 0.3  # rad between neighbouring samples: the arm has changed its posture


class Chain:
    """From the base to the tool. Joints outside the `group` stay where `others` has them."""

    def __init__(
        self,
        joints: list[Joint],
        *,
        base: str,
        tool: str,
        group: Sequence[str],
        others: Mapping[str, float],
    ) -> None:
        fixed: Array = np.eye(4)
        for joint in joints_to(base, joints):
            fixed = fixed @ _standing(joint, others)
        fixed = np.asarray(np.linalg.inv(fixed), dtype=np.float64)
        moving, terms = [], []
        for joint in joints_to(tool, joints):
            if joint.kind != "fixed" and joint.leader in group:
                moving.append(joint)
                terms.append(fixed @ _terms(joint))
                fixed = np.eye(4)
            else:
                fixed = fixed @ _standing(joint, others)
        self._tool = fixed
        # Each of these has a row for each moving joint.
        self._terms = np.array(terms)
        self._axes = np.array([joint.axis for joint in moving])
        self._slides = np.array([[joint.kind == "prismatic"] for joint in moving])
        self._offsets = np.array([[joint.offset] for joint in moving])
        self._gearing = np.array(
            [[joint.ratio * (name == joint.leader) for name in group] for joint in moving]
        )

    def poses(self, path: Array) -> Array:
        """The tool's, for each row of joint positions."""
        return self._frames(path)[-1] @ self._tool

    def follow(self, poses: Array, start: Array) -> Array:
        """Joint positions that take the tool through `poses`, in the posture of `start`.

        There are fewer rows than poses if one is out of reach, or needs another posture.
        """
        distances = travelled(poses, _STRIDE_RADIUS)
        strides = every(_STRIDE, distances)
        seeds = [start[None]]
        for index in strides[1:]:
            seeds.append(self._nearer(poses[index : index + 1], seeds[-1])[0])
        columns = np.concatenate(seeds).T
        path = np.transpose([np.interp(distances, distances[strides], each) for each in columns])
        for steps_left in reversed(range(_NEWTON_STEPS)):
            nearer, misses = self._nearer(poses, path)
            if misses.max() < _EXACT or not steps_left:
                break
            path = nearer
        jumps = np.abs(np.diff(path, axis=0, prepend=start[None])).max(axis=1)
        good = (misses < _REACHED) & (jumps < _JUMP)
        return path if good.all() else path[: np.argmin(good)]

    def _nearer(self, poses: Array, path: Array) -> tuple[Array, Array]:
        """One step of Newton's method, and by how much each pose was missed before it."""
        frames = self._frames(path)
        tool = frames[-1] @ self._tool
        rotation = poses[:, :3, :3] @ tool[:, :3, :3].transpose(0, 2, 1)
        sines = (rotation[:, [2, 0, 1], [1, 2, 0]] - rotation[:, [1, 2, 0], [2, 0, 1]]) / 2
        error = np.hstack([poses[:, :3, 3] - tool[:, :3, 3], sines])
        jacobian = self._jacobian(frames, tool)
        across = jacobian.transpose(0, 2, 1)
        square = jacobian @ across + _DAMPING * np.eye(6)
        step = (across @ np.linalg.solve(square, error[..., None]))[..., 0]
        step /= np.maximum(1, np.abs(step).max(axis=1, keepdims=True) / _LONGEST_STEP)
        return path + step, np.abs(poses - tool).max(axis=(1, 2))

    def _frames(self, path: Array) -> Array:
        """After each moving joint, for each row of the path."""
        frames = _moved(self._terms, self._gearing @ path.T + self._offsets, self._slides)
        for index in range(1, len(frames)):
            frames[index] = frames[index - 1] @ frames[index]
        return frames

    def _jacobian(self, frames: Array, tool: Array) -> Array:
        directions = (frames[..., :3, :3] * self._axes[:, None, None]).sum(axis=3)
        levers = tool[:, :3, 3] - frames[..., :3, 3]
        slides = self._slides[..., None]
        linear = np.where(slides, directions, np.cross(directions, levers))
        angular = np.where(slides, 0, directions)
        return np.concatenate([linear, angular], axis=2).transpose(1, 2, 0) @ self._gearing


def _terms(joint: Joint) -> Array:
    """At a position p, the joint's transform is the sum of these three, weighted by 1, sin p and
    1 - cos p; if it slides, by 1, p and anything."""
    generator = np.zeros((4, 4))
    if joint.kind == "prismatic":
        generator[:3, 3] = joint.axis
    elif joint.kind in ("revolute", "continuous"):
        generator[:3, :3] = np.cross(np.eye(3), joint.axis)
    return joint.origin @ np.array([np.eye(4), generator, generator @ generator])


def _moved(terms: Array, positions: Array, slides: ArrayLike) -> Array:
    """The transforms of some joints, each at a row of positions."""
    first = np.where(slides, positions, np.sin(positions))
    weights = np.stack([np.ones_like(first), first, 1 - np.cos(positions)], axis=2)
    return (weights @ terms.reshape(-1, 3, 16)).reshape(*positions.shape, 4, 4)


def _standing(joint: Joint, positions: Mapping[str, float]) -> Array:
    position = positions.get(joint.leader, 0.0) * joint.ratio + joint.offset
    return _moved(_terms(joint), np.array([[position]]), joint.kind == "prismatic")[0, 0]
