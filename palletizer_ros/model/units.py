"""Whole millimetres from measured lengths."""

from __future__ import annotations

import math
from collections.abc import Sequence
from numbers import Real

from .errors import InputError

MAX_LENGTH = 100_000  # mm; keeps every volume within the kernel's 64-bit integers

INCH = 25.4  # mm
LENGTH_UNITS = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": INCH, "ft": 304.8}  # in mm

Exact = tuple[float, float, float]  # mm, before rounding
UNKNOWN: Exact = (0.0, 0.0, 0.0)

# 0.3 m reaches us as 300.00000000000006 mm, or as 300.00001 after a 32-bit float.
NOISE = 1e-3  # mm


def finite(name: str, value: object) -> float:
    """Return `value` as a float, or refuse it if it is not a finite number."""
    if isinstance(value, bool) or not isinstance(value, (int, float, Real)):
        raise InputError(f"{name} must be a number, not {value!r}")
    try:
        number = float(value)
    except OverflowError:
        number = math.inf
    if not math.isfinite(number):
        raise InputError(f"{name} must be a finite number, not {number}")
    return number


def round_up(name: str, millimetres: float) -> int:
    """A box's edge: never less than measured."""
    return max(1, math.ceil(_length(name, millimetres) - NOISE))


def round_down(name: str, millimetres: float) -> int:
    """A pallet's edge: never more than measured."""
    whole = math.floor(_length(name, millimetres) + NOISE)
    if whole < 1:
        raise InputError(f"{name} must be at least 1 mm, not {millimetres:g}")
    return whole


def exact_size(given: Sequence[float], known: Exact) -> Exact:
    """Three sound edges, without float noise. A whole edge may be a `known` one, rounded.

    That keeps the fractions through `dataclasses.replace`, unless it changes the edge.
    """
    if not isinstance(known, (tuple, list)) or len(known) != 3:
        raise InputError(f"exact_size must be 3 numbers, not {known!r}")
    edges = []
    for edge, before in zip(given, known, strict=True):
        is_rounded = edge % 1 == 0 and abs(edge - finite("exact_size", before)) < 1
        exact = float(before if is_rounded else edge)
        is_whole = abs(exact - round(exact)) <= NOISE
        edges.append(max(1.0, round(exact, 0 if is_whole else 3)))
    return (edges[0], edges[1], edges[2])


def _length(name: str, millimetres: float) -> float:
    length = finite(name, millimetres)
    if length <= 0:
        raise InputError(f"{name} must be above 0 mm, not {length:g}")
    if length > MAX_LENGTH:
        raise InputError(f"{name} must be at most {MAX_LENGTH} mm, not {length:g}")
    return length
