"""What touches what, judged from poses: 4x4 matrices in metres."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import NDArray

from ...model import Box

SEAL_GAP = 0.003  # m that the suction cups give
SEAL_ANGLE = math.radians(3)


def seals(face: NDArray[np.float64], box: Box, pose: NDArray[np.float64]) -> bool:
    """Whether the middle of a suction face, z out of it, lies flat on the top of a box."""
    seen = np.linalg.inv(pose) @ face
    x, y, z = seen[:3, 3]
    half_length, half_width, half_height = (edge / 2000 for edge in box.size)
    return bool(
        abs(x) <= half_length
        and abs(y) <= half_width
        and abs(z - half_height) <= SEAL_GAP
        and -seen[2, 2] >= math.cos(SEAL_ANGLE)
    )
