"""The rules that a box's own place decides: room, support, orientation and the arm."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from ..model import Arm, Pallet, Placement, Rules
from .fault import Breach
from .layout import Layout
from .polygons import Rectangle

ROUNDING = 1e-6  # a figure this close to its limit is at it

_EDGES = {"l": "length", "w": "width", "h": "height"}


def bounds(placement: Placement, pallet: Pallet, deck_overhang: int) -> Iterator[Breach]:
    spans = zip("xyz", placement.position, placement.size, pallet.size, strict=True)
    for axis, start, size, limit in spans:
        excess = max(-start, start + size - limit)
        if deck_overhang and axis != "z":
            if excess > deck_overhang:
                past = f"{excess} mm past the deck along {axis}"
                yield "deck_overhang", f"reaches {past}; {deck_overhang} mm is the most"
        elif excess > 0:
            yield "bounds", f"reaches {excess} mm outside the pallet's space along {axis}"


def shape(placement: Placement, rules: Rules) -> Iterator[Breach]:
    """The room that the box is given is its own size, and the right way up."""
    box = placement.box
    if placement.size[2] == box.height and not placement.size_tolerance and not box.upright_edges:
        return
    misfit = _apart(placement.size, box.size)
    if misfit > rules.size_tolerance:
        yield (
            "size_tolerance",
            f"has an edge planned {misfit} mm off its given size; {rules.size_tolerance} mm may be",
        )
    pointing_up = _pointing_up(placement, max(misfit, rules.size_tolerance))
    allowed = [letter for letter in pointing_up if letter in (box.upright_edges or _EDGES)]
    if "h" in allowed:
        return
    if box.upright:
        yield "upright", "lies on its side, but must stay upright"
    elif not allowed:
        may = " or ".join(_EDGES[letter] for letter in box.upright_edges)
        yield "upright_edges", f"has its {_EDGES[pointing_up[-1]]} up; only its {may} may be"
    elif not rules.tipping:
        yield "tipping", "lies on its side, but tipping is off"


def _pointing_up(placement: Placement, tolerance: int) -> list[str]:
    """The letter of each edge that could be the vertical one. Edges alike cannot be told apart."""
    *footprint, height = placement.size
    letters = []
    for index, letter in enumerate(_EDGES):
        others = list(placement.box.size)
        edge = others.pop(index)
        if max(abs(height - edge), _apart(footprint, others)) <= tolerance:
            letters.append(letter)
    return letters


def _apart(edges: Sequence[int], others: Sequence[int]) -> int:
    """The largest difference, with the edges paired as well as they can be."""
    return max(abs(a - b) for a, b in zip(sorted(edges), sorted(others), strict=True))


def room(layout: Layout, index: int, gap: int) -> Iterator[Breach]:
    """The box comes straight down, meets nothing on the way, and ends on something."""
    placement, base = layout.placements[index], layout.footprints[index]
    level = placement.position[2]
    in_line = set(layout.covering(base, before=index))
    for near in layout.covering(base.grown(gap, gap), before=index) if gap else sorted(in_line):
        other = layout.placements[near]
        if other.top <= level:
            continue
        if other.position[2] >= placement.top:
            if near in in_line:
                yield "straight_down", f"cannot be lowered: {other.box.id} is already above it"
        elif near in in_line:
            yield "overlap", f"overlaps {other.box.id}"
        else:
            yield "gap", f"is less than {gap} mm from {other.box.id}"
    drop = level - max((layout.placements[lower].top for lower in in_line), default=0)
    if drop > 0:
        yield "floating", f"floats {drop} mm above what is beneath it"
    elif level <= 0 and not layout.on_deck(index):
        yield "floating", "has no part of its base over the deck"


def support(layout: Layout, index: int, rules: Rules) -> Iterator[Breach]:
    base, areas = layout.footprints[index], [area for _, area in layout.seats[index]]
    if on_deck := layout.on_deck(index):
        areas = [on_deck]
    if not areas:  # floating
        return
    carried = sum(area.area for area in areas) / base.area
    if carried < rules.min_support - ROUNDING:
        yield (
            "min_support",
            f"has {carried:.1%} of its base carried; {rules.min_support:.1%} must be",
        )
    edges = layout.placements[index].size
    overhang = max(
        min(abs(area[side] - base[side]) for area in areas) / edges[side % 2] for side in range(4)
    )
    if overhang > rules.max_overhang + ROUNDING:
        yield (
            "max_overhang",
            f"overhangs by {overhang:.1%} of an edge; {rules.max_overhang:.1%} may",
        )


def grip(layout: Layout, index: int, arm: Arm) -> Iterator[Breach]:
    placement = layout.placements[index]
    (length, width, _), (off_x, off_y) = placement.size, placement.grip_offset
    x, y = placement.centre[0] + off_x, placement.centre[1] + off_y
    if 0 < arm.max_payload < placement.box.weight:
        yield (
            "max_payload",
            f"weighs {placement.box.weight:g} kg; {arm.max_payload:g} kg is the most",
        )
    if arm.reach:
        distance = math.dist(
            (x, y, placement.top), (arm.shoulder_x, arm.shoulder_y, arm.shoulder_z)
        )
        if distance > arm.reach + ROUNDING:
            yield (
                "reach",
                f"is gripped {distance:.0f} mm from the shoulder; {arm.reach} mm is the most",
            )
    if not arm.gripper_length:
        return
    along_x, along_y = arm.gripper_length, arm.gripper_width
    if width > length:
        along_x, along_y = along_y, along_x
    if 2 * abs(off_x) > max(0, along_x - length) or 2 * abs(off_y) > max(0, along_y - width):
        yield "grip_offset", "is gripped so far off centre that the gripper does not cover it"
    gripper = Rectangle(x, y, x, y).grown(along_x / 2, along_y / 2)
    for near in layout.covering(gripper, before=index):
        if (other := layout.placements[near]).top > placement.top:
            yield "gripper", f"leaves no room for the gripper beside {other.box.id}"
