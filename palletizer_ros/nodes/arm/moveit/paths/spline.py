"""A motion of the joints that a controller runs exactly as it was checked."""

from __future__ import annotations

import numpy as np
from scipy.interpolate import BSpline

from .arrays import Array

STEP = 0.025  # s between the points that the controller is given, roughly


class Spline:
    """A cubic B-spline from rest to rest, through no more than a millimetre from its `points`.

    Its acceleration is continuous, and never above the points' own. Given the positions, speeds and
    accelerations at `times`, cubic and quintic interpolation both give this very curve back.
    """

    def __init__(self, points: Array, step: float) -> None:
        resting = np.pad(points, ((2, 2), (0, 0)), mode="edge")
        self._curve = BSpline(np.arange(-3, len(resting) + 1) * step, resting, 3)
        self.times: Array = np.linspace(0, (len(points) + 1) * step, len(points) + 2)

    def at(self, times: Array, order: int = 0) -> Array:
        """The positions, or their derivative of that order."""
        return np.asarray(self._curve(times, order))
