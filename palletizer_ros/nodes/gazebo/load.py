"""The force with which a carried box pulls on the suction cups."""

from __future__ import annotations

from collections import deque

import numpy as np

from .contact import Array

_GRAVITY = np.array([0, 0, -9.8])  # m/s², as in Gazebo
_SPAN = 0.029  # s, the least between two of the three positions that give an acceleration


class Load:
    """Of one box, from where its centre has been."""

    def __init__(self, mass: float) -> None:
        self._mass = mass
        self._path: deque[tuple[float, Array]] = deque(maxlen=3)
        self._force = float(mass * np.linalg.norm(_GRAVITY))

    def at(self, time: float, position: Array) -> float:
        """In newtons, once the box has come to this position: its weight and its inertia."""
        if self._path and time - self._path[-1][0] < _SPAN:
            return self._force
        self._path.append((time, position))
        if len(self._path) == 3:
            (first, a), (second, b), (third, c) = self._path
            speeds = (b - a) / (second - first), (c - b) / (third - second)
            acceleration = 2 * (speeds[1] - speeds[0]) / (third - first)
            self._force = float(self._mass * np.linalg.norm(acceleration - _GRAVITY))
        return self._force
