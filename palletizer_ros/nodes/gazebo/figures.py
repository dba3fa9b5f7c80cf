"""How well and how fast a pallet was stacked."""

from __future__ import annotations

import math
from collections.abc import Sequence
from statistics import fmean

import numpy as np

from ..poses import Matrix, angle_between, turn


def placement_error(pose: Matrix, target: Matrix) -> tuple[float, float]:
    """In millimetres and degrees. A box turned by half a turn is the same box."""
    angle = min(angle_between(pose, target @ turn(half * math.pi)) for half in (0, 1))
    return float(np.linalg.norm((pose - target)[:3, 3])) * 1000, math.degrees(angle)


def summary(errors: Sequence[tuple[float, float]], simulated: float, elapsed: float) -> str:
    """One pallet's figures, from its boxes' errors and the seconds that it took."""
    if not errors:
        return "0 boxes"
    distances, angles = zip(*errors, strict=True)
    return (
        f"{len(errors)} boxes; "
        f"error mean {fmean(distances):.1f} mm, {fmean(angles):.2f} deg, "
        f"worst {max(distances):.1f} mm, {max(angles):.2f} deg; "
        f"{simulated / len(errors):.1f} simulated s a box; "
        f"real-time factor {simulated / elapsed:.2f}"
    )
