"""The conveyor: a driven plate that brings one box at a time to the pick station."""

from __future__ import annotations

import math
import random

from ...model import Box
from ..arm import layout
from ..poses import Matrix, shift, turn
from .descriptions import INFEED, PLATE_LENGTH, TRAVEL
from .requests import SimulationError
from .simulator import Simulator

# No box arrives square, so an arm that ignored the camera would misplace it.
_MAX_OFFSET = 0.03  # m
_MAX_SKEW = math.radians(8)

_STOP_TOLERANCE = 0.003  # m
_RUN_TIME = 30.0  # s; a run takes about 2


class Conveyor:
    def __init__(self, simulator: Simulator, seed: int) -> None:
        self._simulator = simulator
        self._random = random.Random(seed)

    @staticmethod
    def refusal(box: Box) -> str | None:
        """Why the box cannot ride on it. It may overhang by half the plate's size."""
        limits = (round(1500 * PLATE_LENGTH), round(1500 * layout.CONVEYOR_SIZE[1]))
        long_side, short_side = sorted(box.size[:2], reverse=True)
        if long_side > limits[0] or short_side > limits[1]:
            return f"the conveyor carries a base of at most {limits[0]} x {limits[1]} mm"
        return None

    def send_back(self) -> None:
        """Start the empty plate toward the infeed."""
        self._simulator.drive_plate(0)

    def deliver(self, box: Box) -> Matrix | None:
        """Bring a new box to the pick station. Returns where it stands; None if it fell over."""
        self._run_to(0)
        along, across = (self._random.uniform(-_MAX_OFFSET, _MAX_OFFSET) for _ in range(2))
        yaw = self._random.uniform(-_MAX_SKEW, _MAX_SKEW) + math.pi / 2 * (box.width > box.length)
        pose = shift(*INFEED) @ shift(along, across, box.height / 2000) @ turn(yaw)
        self._simulator.add(box, pose)
        self._run_to(TRAVEL)
        rest = self._simulator.resting_pose(box.id)
        return rest if rest is not None and rest[2, 2] > math.cos(_MAX_SKEW) else None

    def _run_to(self, position: float) -> None:
        def arrived() -> bool:
            self._simulator.drive_plate(position)  # again each time: a topic may lose it
            return abs(self._simulator.plate_position() - position) < _STOP_TOLERANCE

        if not self._simulator.wait(arrived, _RUN_TIME):
            raise SimulationError("the conveyor is jammed")
