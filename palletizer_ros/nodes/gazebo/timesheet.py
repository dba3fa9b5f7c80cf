"""Where the arm's time goes, judged by what its gripper does in Gazebo."""

from __future__ import annotations

from collections import defaultdict

import numpy as np

from .contact import Array
from .grip import Phase

# Why an empty arm stands still.
FOR_A_PALLET = "waiting for a pallet"
FOR_THE_CONVEYOR = "waiting for the conveyor"
FOR_THE_SOFTWARE = "standing empty: confirming, deciding, planning"

_STILL = 0.005  # m/s, and rad/s


class Timesheet:
    def __init__(self) -> None:
        self.seconds: dict[str, float] = defaultdict(float)  # by activity, up to the last release
        self._since_release: dict[str, float] = defaultdict(float)
        self._last: tuple[float, Array, Phase] | None = None

    def note(self, time: float, gripper: Array, phase: Phase, holdup: str) -> None:
        """Book the time since the last call. `holdup` is what an idle arm would be waiting for."""
        last, self._last = self._last, (time, gripper, phase)
        if last is None:
            return
        then, was_at, last_phase = last
        moves = bool(np.abs(gripper - was_at).max() > _STILL * (time - then))
        self._since_release[_activity(phase, moves, holdup)] += time - then
        if phase is Phase.OPEN and last_phase is not Phase.OPEN:
            for activity, seconds in self._since_release.items():
                self.seconds[activity] += seconds
            self._since_release.clear()


def _activity(phase: Phase, moves: bool, holdup: str) -> str:
    match phase:
        case Phase.GRIPPING:
            return "gripping"
        case Phase.RELEASING:
            return "releasing"
        case Phase.HOLDING:
            return "moving with a box" if moves else "standing with a box"
    return "moving empty" if moves else holdup
