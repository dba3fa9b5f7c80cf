"""The accumulating conveyor: boxes queue with gaps between them, and close up when one is taken."""

from __future__ import annotations

import math
import random
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...model import Box
from ..arm import layout
from ..poses import Matrix, shift, turn
from .cartons import Carton, size_of
from .contact import Cuboid
from .descriptions import PATCH_LENGTH, PATCHES, infeed
from .requests import SimulationError
from .simulator import Simulator

# No box arrives square, so an arm that ignored the camera would misplace it.
_MAX_OFFSET = 0.03  # m
_MAX_SKEW = math.radians(8)

_GAP = 0.1  # m between boxes, so that the gripper can overhang a low box beside a tall one
_HOP = 0.62  # m, the longest move for which a patch brakes in time
_STOP_TOLERANCE = 0.0008  # m
_CLEAR = 0.03  # m between a lifted box and those that pass it
_STILL_TIME = 0.04  # s
_STILL_DISTANCE = 0.0002  # m
_JAM_TIME = 30.0  # s; a move takes about 1
_REPEAT_TIME = 0.5  # s between commands to a patch that has not arrived: a topic may lose one


class Patch:
    """A driven piece of belt. Positions are the world's x."""

    def __init__(self, simulator: Simulator, number: int, home: float) -> None:
        self.number = number
        self.goal = self.position = home
        self.rests = True
        self._simulator = simulator
        self._home = home
        self._moved = self._started = self._told = 0.0  # s

    def send(self, goal: float) -> None:
        self.goal, self.rests, self._started = goal, False, self._simulator.time
        self._tell()

    def update(self) -> None:
        if self.rests:
            return
        now, position = self._simulator.time, self._simulator.patch_position(self.number)
        if abs(position - self.position) > _STILL_DISTANCE:
            self.position, self._moved = position, now
        elif abs(self.position - self.goal) < _STOP_TOLERANCE:
            self.rests = now - self._moved >= _STILL_TIME
        elif now - self._started > _JAM_TIME:
            raise SimulationError("the conveyor is jammed")
        elif now - self._told > _REPEAT_TIME:
            self._tell()

    def _tell(self) -> None:
        self._told = self._simulator.time
        self._simulator.drive_patch(self.number, self.goal - self._home)


@dataclass(eq=False)
class Rider:
    carton: Carton
    patch: Patch
    arrival: Matrix  # its pose once it is at the pick station
    length: float  # m that it takes of the belt
    stop: float = math.nan  # the x at which it will rest, once the queue has closed up
    rests: bool = False  # there


class Conveyor:
    """The arm may pick any of the first `buffer` boxes."""

    def __init__(self, simulator: Simulator, floor: layout.Layout, buffer: int, seed: int) -> None:
        self._buffer = buffer
        self.riders: list[Rider] = []  # from the pick station back
        self.queue: list[Rider] = []  # the same, less one that is being lifted off
        self._simulator = simulator
        self._floor = floor
        self._infeed = infeed(floor)[0]
        self._patches = [Patch(simulator, number, self._infeed) for number in range(PATCHES)]
        self._random = random.Random(seed)

    @staticmethod
    def refusal(box: Box) -> str | None:
        """Why the box cannot ride on it. It may overhang by half a patch's size."""
        limits = (round(1500 * PATCH_LENGTH), round(1500 * layout.CONVEYOR_SIZE[1]))
        long_side, short_side = sorted(box.size[:2], reverse=True)
        if long_side > limits[0] or short_side > limits[1]:
            return f"the conveyor carries a base of at most {limits[0]} x {limits[1]} mm"
        return None

    def load(self, carton: Carton) -> bool:
        """Put a box on at the infeed, if there is room."""
        size = size_of(carton.real)
        taken = [rider.patch for rider in self.riders]
        free = [patch for patch in self._patches if patch.rests and patch not in taken]
        square = _yaw_on_the_belt(carton.real)
        if not free or not self._has_room(_length(size, square, _MAX_SKEW)):
            return False
        skew = self._random.uniform(-_MAX_SKEW, _MAX_SKEW)
        across = self._random.uniform(-_MAX_OFFSET, _MAX_OFFSET)
        arrival = shift(*self._floor.pick_station) @ shift(0, across, size[2] / 2)
        arrival = arrival @ turn(square + skew)
        # A hair into the belt, or it would fall for one step and sink in further.
        pose = shift(x=free[0].position - arrival[0, 3], z=-0.00005) @ arrival
        self._simulator.add(carton.real, pose, free[0].number)
        self.riders.append(Rider(carton, free[0], arrival, _length(size, square, skew)))
        return True

    def forget(self, box_id: str) -> None:
        """The box has left the belt, if it was on it."""
        for rider in self.riders:
            if rider.carton.id == box_id:
                rider.patch.send(self._infeed)
        self.riders = [rider for rider in self.riders if rider.carton.id != box_id]
        self.queue = [rider for rider in self.queue if rider in self.riders]

    def advance(self, held: str | None) -> None:
        """Move up what can move. `held` is the id of the box in the gripper."""
        for patch in self._patches:
            patch.update()
        if any(rider.carton.id == held and self._is_clear(rider) for rider in self.riders):
            self.forget(held or "")
        self.queue = [rider for rider in self.riders if rider.carton.id != held]
        for ahead, rider in _with_the_one_ahead(self.queue):
            rider.stop = self._stop(rider, ahead, ahead.stop if ahead else 0)
        for ahead, rider in _with_the_one_ahead(self.riders):
            patch, free_to = rider.patch, self._stop(rider, ahead, ahead.patch.goal if ahead else 0)
            if patch.rests and rider.carton.id != held and free_to > patch.goal + _STOP_TOLERANCE:
                patch.send(min(free_to, patch.goal + _HOP))
            rider.rests = patch.rests and patch.goal >= rider.stop - _STOP_TOLERANCE

    def within_reach(self) -> list[Rider]:
        """The buffer, and the box behind it, which the arm must keep clear of too."""
        return self.queue[: self._buffer + 1]

    def can_be_picked(self, place: int) -> bool:
        """Whether the rider at this place is sure to be in reach once it is in the buffer."""
        lengths = sorted((rider.length for rider in self.queue[:place]), reverse=True)
        if not (ahead := lengths[: self._buffer - 1]):
            return True
        # The first box has its centre at the pick station, and it may be the shortest.
        back = sum(ahead) - ahead[-1] / 2 + len(ahead) * _GAP + self.queue[place].length / 2
        return self._floor.pick_station[0] - back >= self._floor.farthest_pick

    def has_fallen(self, rider: Rider) -> bool:
        return bool(self._simulator.box_pose(rider.carton.id)[2, 2] < math.cos(_MAX_SKEW))

    def _stop(self, rider: Rider, ahead: Rider | None, ahead_at: float) -> float:
        if ahead is None:
            return self._floor.pick_station[0]
        return ahead_at - (ahead.length + rider.length) / 2 - _GAP

    def _has_room(self, length: float) -> bool:
        if not self.riders:
            return True
        last = self.riders[-1]
        return last.patch.position - self._infeed >= (last.length + length) / 2 + _GAP

    def _is_clear(self, lifted: Rider) -> bool:
        """Whether a box is off the belt, and the others can pass under it or beside it."""
        box = self._cuboid(lifted)
        if box.low[2] < self._floor.pick_station[2] + _CLEAR and self._is_over_the_belt(box):
            return False
        others = [self._cuboid(rider) for rider in self.riders[self.riders.index(lifted) + 1 :]]
        return all(
            box.low[2] > other.high[2] + _CLEAR
            or box.low[1] > other.high[1] + _CLEAR
            or box.high[1] < other.low[1] - _CLEAR
            for other in others
        )

    def _is_over_the_belt(self, box: Cuboid) -> bool:
        across = abs(box.pose[1, 3] - self._floor.pick_station[1])
        return bool(across < layout.CONVEYOR_SIZE[1] / 2 + box.reach[1])

    def _cuboid(self, rider: Rider) -> Cuboid:
        return Cuboid(self._simulator.box_pose(rider.carton.id), size_of(rider.carton.real))


def _with_the_one_ahead(riders: list[Rider]) -> Iterator[tuple[Rider | None, Rider]]:
    return zip([None, *riders], riders, strict=False)


def _yaw_on_the_belt(box: Box) -> float:
    """Crosswise, which keeps the queue short, unless it would overhang or might tip."""
    long_side, short_side = sorted(box.size[:2], reverse=True)
    crosswise = long_side <= 850 * layout.CONVEYOR_SIZE[1] and box.height <= 3 * short_side
    return math.pi / 2 * (crosswise != (box.width > box.length))


def _length(size: np.ndarray, square: float, skew: float) -> float:
    return float(np.abs(turn(square + skew)[0, :3]) @ size)
