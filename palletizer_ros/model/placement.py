"""Where a box goes, or why it goes nowhere."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import permutations
from typing import Any

from .box import Box, Size
from .errors import InputError
from .units import MAX_LENGTH, finite


@dataclass(frozen=True, kw_only=True, slots=True)
class Placement:
    """A box on a pallet.

    `size` is the room that the plan gives it. Each edge is within `size_tolerance` of the box's.
    """

    box: Box
    position: tuple[int, int, int]  # mm, the lowest corner
    size: Size  # mm, along the pallet's axes
    grip_offset: tuple[int, int] = (0, 0)  # mm along x and y, from the top's centre to the tool
    size_tolerance: int = field(default=0, compare=False)  # mm

    def __post_init__(self) -> None:
        for name, count in (("position", 3), ("size", 3), ("grip_offset", 2)):
            object.__setattr__(self, name, _whole(name, getattr(self, name), count))
        (tolerance,) = _whole("size_tolerance", [self.size_tolerance], 1)
        if tolerance < 0:
            raise InputError(f"size_tolerance must be 0 mm or more, not {tolerance}")
        object.__setattr__(self, "size_tolerance", tolerance)
        if misfit(sorted(self.size), sorted(self.box.size)) > tolerance:
            object.__setattr__(self, "box", _rounded_as(self.box, self.size))

    @property
    def own_size(self) -> Size:
        """The box's given edges along the pallet's axes; upright, if that agrees with `size`."""
        if not self.size_tolerance:
            return self.size
        ways = [(x, y, z) for x, y, z in permutations(self.box.size)]
        return min(
            (way for way in ways if misfit(way, self.size) <= self.size_tolerance),
            key=lambda way: (way[2] != self.box.height, math.dist(way, self.size)),
            default=self.size,
        )

    @property
    def top(self) -> int:
        return self.position[2] + self.size[2]

    @property
    def centre(self) -> tuple[float, float, float]:
        (x, y, z), (dx, dy, dz) = self.position, self.size
        return (x + dx / 2, y + dy / 2, z + dz / 2)


def trusted_placement(
    box: Box, position: Size, size: Size, grip_offset: tuple[int, int], size_tolerance: int
) -> Placement:
    """A placement from the planner's own numbers. Checking them would slow a quick decision."""
    placement, set_field = object.__new__(Placement), object.__setattr__
    set_field(placement, "box", box)
    set_field(placement, "position", position)
    set_field(placement, "size", size)
    set_field(placement, "grip_offset", grip_offset)
    set_field(placement, "size_tolerance", size_tolerance)
    return placement


@dataclass(frozen=True, kw_only=True, slots=True)
class Unplaced:
    """A box that has no place, and the rule that blocks it."""

    box: Box
    reason: str


def is_over(upper: Placement, lower: Placement) -> bool:
    return upper.position[2] >= lower.top and all(
        abs(upper.centre[axis] - lower.centre[axis]) < (upper.size[axis] + lower.size[axis]) / 2
        for axis in (0, 1)
    )


def misfit(size: Sequence[int], other: Sequence[int]) -> int:
    """The most by which an edge differs."""
    return max(abs(edge - other_edge) for edge, other_edge in zip(size, other, strict=True))


def _rounded_as(box: Box, size: Size) -> Box:
    """The box with its fractions of a millimetre rounded as `size` has them."""
    for length, width, height in sorted(permutations(size), key=lambda way: way[2] != size[2]):
        pairs = zip((length, width, height), box.exact_size, strict=True)
        if all(abs(edge - exact) < 1 for edge, exact in pairs):
            return replace(box, length=length, width=width, height=height)
    raise InputError(f"size {size} is no way to lay a box of {box.size} mm")


def _whole(name: str, values: Any, count: int) -> tuple[int, ...]:
    if not isinstance(values, (tuple, list)) or len(values) != count:
        raise InputError(f"{name} must be {count} numbers, not {values!r}")
    numbers = [finite(name, value) for value in values]
    if not all(number.is_integer() and abs(number) <= MAX_LENGTH for number in numbers):
        raise InputError(f"{name} must be whole millimetres up to {MAX_LENGTH}, not {values!r}")
    return tuple(map(int, numbers))
