"""The quickest timing of a path within the limits of the joints and of the carried box.

MoveIt's own timing knows no limit on the box, and rounds a path's corners after checking it. This
is time-optimal path parameterisation by reachability analysis (Pham and Pham, 2018).
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from scipy.interpolate import CubicSpline

from .arrays import Array
from .spline import STEP, Spline

_SIDES = 16  # of the polygon that stands for the circle of the box's accelerations
_FASTEST = 500.0  # samples a second, which binds only where the path hardly moves
_RESERVE = 0.985  # of each acceleration, for what happens between samples
_SLOW_RESERVE = 0.96  # of the speed at the end, for the same
_BOX_RESERVE = 0.995  # between its control points, the box is on no spline of its own
_NONE = 1e-12


@dataclass(frozen=True)
class Limits:
    speeds: Array  # of each joint
    accelerations: Array
    box: float = math.inf  # the acceleration of its centre


@dataclass(frozen=True)
class Ending:
    """The last `distance` of a path is covered at no more than `speed`."""

    distance: float
    speed: float


def timed(
    path: Array, points: Array, limits: Limits, ending: Ending | None = None
) -> tuple[Spline, Array]:
    """A motion from rest to rest, and the time at which it passes each sample.

    `points` are where the box, or else the tool, is at each sample. The samples must crowd
    together at both ends, as those of a motion from rest to rest do.
    """
    samples = np.arange(len(path))
    joints = CubicSpline(samples, path, bc_type="clamped")
    point = CubicSpline(samples, points, bc_type="clamped")
    rates = _quickest(
        *_accelerations(joints, point, limits), _highest_rates(joints, point, limits, ending)
    )
    times = np.append(0, np.cumsum(2 / (rates[:-1] + rates[1:])))

    def positions(at: Array) -> Array:
        index = np.clip(np.searchsorted(times, at, side="right") - 1, 0, len(path) - 2)
        since = at - times[index]
        gain = (rates[index + 1] ** 2 - rates[index] ** 2) / 2
        return index + rates[index] * since + gain * since**2 / 2

    steps = math.ceil(times[-1] / STEP)
    at = positions(np.linspace(0, times[-1], steps + 1))
    step = times[-1] / steps
    step *= _excess(joints(at), point(at), step, limits)
    return Spline(joints(at), step), (times / times[-1] * steps + 1) * step


def _excess(path: Array, points: Array, step: float, limits: Limits) -> float:
    """By how much a spline with these control points must be slowed to keep every limit."""

    def change(values: Array, order: int) -> Array:
        padded = np.pad(values, ((1, 1), (0, 0)), mode="edge")
        return np.abs(np.diff(padded, order, axis=0)) / step**order

    speed = np.max(change(path, 1) / limits.speeds)
    joint = np.max(change(path, 2) / limits.accelerations)
    box = np.max(np.linalg.norm(change(points, 2), axis=1)) / (limits.box * _BOX_RESERVE)
    return float(max(1, speed, math.sqrt(joint), math.sqrt(box)))


def _highest_rates(
    joints: CubicSpline, point: CubicSpline, limits: Limits, ending: Ending | None
) -> Array:
    """In samples a second, by the limits on speed."""
    samples = joints.x
    slowness = np.max(np.abs(joints(samples, 1)) / limits.speeds, axis=1)
    if ending:
        far = (
            np.linalg.norm(point(samples) - point(samples[-1]), axis=1)
            > ending.distance + ending.speed * STEP
        )
        last = slice(np.flatnonzero(far).max(initial=0), None)
        by_ending = np.linalg.norm(point(samples[last], 1), axis=1) / (ending.speed * _SLOW_RESERVE)
        slowness[last] = np.maximum(slowness[last], by_ending)
    return 1 / np.maximum(slowness, 1 / _FASTEST)


def _accelerations(joints: CubicSpline, point: CubicSpline, limits: Limits) -> tuple[Array, Array]:
    """Each limit as |a u + b x| <= 1, with a column of a and of b for each.

    x is the square of the rate at a sample, and u its gain on the way to the next.
    """
    samples = joints.x
    a, b = (joints(samples, order) / limits.accelerations for order in (1, 2))
    if math.isfinite(limits.box):
        velocity, bend = point(samples, 1), point(samples, 2)
        speed = np.linalg.norm(velocity, axis=1, keepdims=True)
        along = (velocity * bend).sum(axis=1, keepdims=True) / np.maximum(speed, _NONE)
        across = np.sqrt(np.maximum(0, (bend**2).sum(axis=1, keepdims=True) - along**2))
        angles = np.arange(_SIDES) * math.pi / _SIDES
        radius = limits.box * math.cos(math.pi / _SIDES / 2)
        a = np.hstack([a, speed * np.cos(angles) / radius])
        b = np.hstack([b, (along * np.cos(angles) + across * np.sin(angles)) / radius])
    a, b = a / 2 / _RESERVE, b / _RESERVE
    # A limit holds at both ends of the way to the next sample, where x has become x + u.
    return np.hstack([a[:-1], a[1:] + b[1:]]), np.hstack([b[:-1], b[1:]])


def _quickest(a: Array, b: Array, highest: Array) -> Array:
    """The rate at each sample. Each limit leaves u within `slack` of `slope` x."""
    a = np.where(np.abs(a) < _NONE, _NONE, a)
    slack, slope = 1 / np.abs(a), -b / a
    # Any two limits must leave a common u, and one that does not take x below zero.
    closing = (slope[:, :, None] - slope[:, None]) / (slack[:, :, None] + slack[:, None])
    stalling = -(1 + slope) / slack
    tightest = np.maximum(closing.max(axis=(1, 2)), stalling.max(axis=1))
    squares = highest**2
    squares[:-1] = np.minimum(squares[:-1], 1 / np.maximum(tightest, _NONE))
    for here in reversed(range(len(a))):  # slow enough to brake for what comes
        kept = np.max((1 + slope[here]) / (squares[here + 1] + slack[here]))
        squares[here] = min(squares[here], 1 / max(kept, _NONE))
    for here in range(len(a)):  # and as fast as it can get from what came before
        gain = np.min(slack[here] + slope[here] * squares[here])
        squares[here + 1] = min(squares[here + 1], max(squares[here] + gain, squares[here] / 4))
    return np.sqrt(squares)
