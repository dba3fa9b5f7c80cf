"""Many poses at once."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


def turns(angles: Array) -> Array:
    """A 3x3 rotation about z for each angle."""
    rotations = np.zeros((len(angles), 3, 3))
    rotations[:, 0, 0] = rotations[:, 1, 1] = np.cos(angles)
    rotations[:, 1, 0] = np.sin(angles)
    rotations[:, 0, 1] = -rotations[:, 1, 0]
    rotations[:, 2, 2] = 1
    return rotations


def travelled(poses: Array, radius: float) -> Array:
    """How far a point within `radius` of the poses' origin has come at each of them, at most."""
    steps = np.diff(poses, axis=0)
    angles = np.linalg.norm(steps[:, :3, :3], axis=(1, 2)) / np.sqrt(2)  # for small ones
    return np.append(0, np.cumsum(np.linalg.norm(steps[:, :3, 3], axis=1) + radius * angles))


def every(step: float, distances: Array) -> NDArray[np.intp]:
    """The indices of the first sample, of one for each further `step`, and of the last."""
    marks = np.searchsorted(distances, np.arange(0, distances[-1], step))
    return np.unique([0, *marks, len(distances) - 1])
