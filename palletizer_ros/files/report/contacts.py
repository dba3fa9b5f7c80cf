"""Which boxes of a stack rest on which."""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict

from ...model import Stack

Carrier = tuple[int, int]  # a box's index in the stack, and the mm² of the base that lie on it


def carriers_of(stack: Stack, contact_tolerance: int) -> list[list[Carrier]]:
    """For each box, those under it whose tops are within the tolerance of its base."""
    footprints = [
        (x, y, x + placed.size[0], y + placed.size[1], index)
        for index, placed in enumerate(stack.placements)
        for x, y in [placed.position[:2]]
    ]
    by_top: dict[int, list[tuple[int, ...]]] = defaultdict(list)  # in the order of x
    for footprint in sorted(footprints):
        by_top[stack.placements[footprint[-1]].top].append(footprint)
    longest = max((placed.size[0] for placed in stack.placements), default=0)
    found: list[list[Carrier]] = [[] for _ in footprints]
    for left, front, right, back, upper in footprints:
        level = stack.placements[upper].position[2]
        for top in by_top.keys() & range(level - contact_tolerance, level + 1):
            tops = by_top[top]
            near = tops[bisect_left(tops, (left - longest,)) : bisect_left(tops, (right,))]
            found[upper] += [
                (lower, (min(right, x1) - max(left, x0)) * (min(back, y1) - max(front, y0)))
                for x0, y0, x1, y1, lower in near
                if y0 < back and y1 > front and x1 > left
            ]
    return found
