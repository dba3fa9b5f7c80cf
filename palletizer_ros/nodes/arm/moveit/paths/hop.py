"""Straight up, round the base and straight down, as one path with no stop in it.

The rise, the swing and the descent each speed up and slow down by themselves, and overlap in time
as far as the obstacles allow. That gives the path its shape. Its real timing comes later.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.spatial.transform import Rotation

from .arrays import Array, travelled, turns
from .cuboids import Cuboid, least_heights

SAMPLE_TIME = 0.015  # s between the samples of a path, at the paces below

# Speeds and accelerations of a typical arm. Only their ratios matter, and only to the time taken.
_VERTICAL = (2.0, 3.5)  # m
_SIDEWAYS = (3.0, 4.0)  # m
_SWING = (2.0, 4.0)  # rad, of the arm
_TWIST = (3.5, 8.0)  # rad, of the tool against the arm

_CORNER = 0.02  # m, the least height in which a path bends; with none, the arm would have to stop
_WIDE_SWING = math.radians(135)  # beyond it, the other way round is not much longer


@dataclass(frozen=True)
class Way:
    """How far the arm turns about its base, and the tool against the arm."""

    swing: float
    twist: float


@dataclass(frozen=True)
class Room:
    """Kept round the load, above an obstacle and beside it."""

    at_the_ends: float  # and the least length of the straight parts
    on_the_way: float


@dataclass(frozen=True)
class Hop:
    poses: Array
    risen: int  # the last sample that is straight above the start
    arrived: int  # the first that is straight above the end


def ways(start: Array, end: Array) -> list[list[Way]]:
    """For each way round the base, the two ways of turning the tool. The shorter come first."""
    shortest = math.remainder(_bearing(end[:2, 3]) - _bearing(start[:2, 3]), math.tau)
    swings = [shortest, _other_way(shortest)] if abs(shortest) > _WIDE_SWING else [shortest]
    turn = _bearing(end[:2, 0]) - _bearing(start[:2, 0])
    twist = math.remainder(turn - shortest, math.tau)
    return [[Way(swing, twist), Way(swing, _other_way(twist))] for swing in swings]


def straight(start: Array, height: float) -> Array:
    """Up or down."""
    climb = height - start[2, 3]
    ramp = _Ramp([(climb, *_VERTICAL)])
    shares = ramp.share(_times(ramp.time))
    poses = np.tile(start, (len(shares), 1, 1))
    poses[:, 2, 3] += climb * shares
    return poses


def hop(
    start: Array,
    end: Array,
    way: Way,
    *,
    load: Sequence[Cuboid],
    obstacles: Sequence[Cuboid],
    room: Room,
    at_least: float = -math.inf,
) -> Hop:
    """No higher than the obstacles under the `load` demand, or swinging `at_least` so high."""
    arc = _Arc(start, end, way)
    times = _times(arc.ramp.time)
    level = arc.poses(arc.ramp.share(times))
    come = travelled(level, 0)
    widest = max(room.on_the_way, room.at_the_ends + _CORNER)
    wanted = np.clip(np.minimum(come, come[-1] - come), room.at_the_ends, widest)
    least = np.maximum(_floor(level, load, obstacles, wanted), at_least - widest + wanted)
    low, last = start[2, 3], end[2, 3]
    least[0] = max(least[0], low + room.at_the_ends)
    least[-1] = max(least[-1], last + room.at_the_ends)
    top = np.max(least - wanted + widest)
    rise, descent = _Ramp([(top - low, *_VERTICAL)]), _Ramp([(top - last, *_VERTICAL)])

    # The swing begins as soon, and ends as late, as lets it pass each point at its least height.
    before = np.max(rise.time_at((least - low) / (top - low)) - times)
    after = np.max(descent.time_at((least - last) / (top - last)) - times[::-1])
    whole = max(before + arc.ramp.time + after, rise.time + descent.time)

    times = _times(whole)
    swinging = (times - before) / (whole - before - after)
    poses = arc.poses(arc.ramp.share(swinging * arc.ramp.time))
    poses[:, 2, 3] = np.minimum(
        low + (top - low) * rise.share(times), last + (top - last) * descent.share(whole - times)
    )
    return Hop(poses, int(np.sum(swinging <= 0)) - 1, int(np.sum(swinging < 1)))


def _floor(poses: Array, load: Sequence[Cuboid], obstacles: Sequence[Cuboid], room: Array) -> Array:
    """The tool's least height at each pose of a swing, which also holds on the way to the next."""
    least = np.pad(least_heights(poses, load, obstacles, room) - room, 1, mode="edge")
    return np.max([least[:-2], least[1:-1], least[2:]], axis=0) + room


class _Arc:
    """Round the base, where a straight line might cross it."""

    def __init__(self, start: Array, end: Array, way: Way) -> None:
        self._start, self._way = start, way
        unswung, unturned = turns(np.array([-way.swing, -way.swing - way.twist]))
        self._travel = unswung @ end[:3, 3] - start[:3, 3]
        lean = unturned @ end[:3, :3] @ start[:3, :3].T  # nothing, if both are level
        self._lean = Rotation.from_matrix(lean).as_rotvec()
        radius = (np.linalg.norm(start[:2, 3]) + np.linalg.norm(end[:2, 3])) / 2
        length = math.hypot(way.swing * radius, *self._travel[:2])
        self.ramp = _Ramp([(length, *_SIDEWAYS), (way.swing, *_SWING), (way.twist, *_TWIST)])

    def poses(self, shares: Array) -> Array:
        swung, turned = (turns(shares * self._way.swing), turns(shares * self._way.twist))
        leaning = Rotation.from_rotvec(shares[:, None] * self._lean).as_matrix()
        poses = np.tile(self._start, (len(shares), 1, 1))
        poses[:, :3, :3] = turned @ leaning @ self._start[:3, :3]
        poses[:, :3, 3] += shares[:, None] * self._travel
        poses[:, :3] = swung @ poses[:, :3]
        return poses


class _Ramp:
    """From rest to rest, through some distances at once, each with its speed and acceleration."""

    def __init__(self, moves: Sequence[tuple[float, float, float]]) -> None:
        shares = [np.array(pace) / max(abs(distance), 1e-3) for distance, *pace in moves]
        speed, self._acceleration = np.min(shares, axis=0)
        self._speed = min(speed, math.sqrt(self._acceleration))
        self._speeding = self._speed / self._acceleration  # s
        self.time = float(1 / self._speed + self._speeding)

    def share(self, times: Array) -> Array:
        """Of the way, from 0 before it begins to 1 after it ends."""
        to_an_end = np.clip(np.minimum(times, self.time - times), 0, None)
        speeding = np.minimum(to_an_end, self._speeding)
        share = self._acceleration * speeding**2 / 2 + self._speed * (to_an_end - speeding)
        return np.where(times < self.time / 2, share, 1 - share)

    def time_at(self, shares: Array) -> Array:
        times = np.linspace(0, self.time, 200)
        return np.interp(shares, self.share(times), times)


def _times(duration: float) -> Array:
    return np.linspace(0, duration, max(8, math.ceil(duration / SAMPLE_TIME) + 1))


def _bearing(vector: Array) -> float:
    return math.atan2(vector[1], vector[0])


def _other_way(angle: float) -> float:
    return angle - math.copysign(math.tau, angle)
