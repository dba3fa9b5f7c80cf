"""Whole millimetres from measured lengths."""

from __future__ import annotations

import math
from numbers import Real

from .errors import InputError

MAX_LENGTH = 100_000  # mm; keeps every volume within the kernel's 64-bit integers

# 0.3 m reaches us as 300.00000000000006 mm, or as 300.00001 after a 32-bit float.
_NOISE = 1e-3  # mm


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
    return max(1, math.ceil(_length(name, millimetres) - _NOISE))


def round_down(name: str, millimetres: float) -> int:
    """A pallet's edge: never more than measured."""
    whole = math.floor(_length(name, millimetres) + _NOISE)
    if whole < 1:
        raise InputError(f"{name} must be at least 1 mm, not {millimetres:g}")
    return whole


def _length(name: str, millimetres: float) -> float:
    length = finite(name, millimetres)
    if length <= 0:
        raise InputError(f"{name} must be above 0 mm, not {length:g}")
    if length > MAX_LENGTH:
        raise InputError(f"{name} must be at most {MAX_LENGTH} mm, not {length:g}")
    return length
