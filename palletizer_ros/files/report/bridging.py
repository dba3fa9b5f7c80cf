"""How well a stack is interlocked."""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator

from ...model import Placement, Stack

_LEAST_SHARE = 10  # a box counts as a carrier under one part in so many of the base

_Footprint = tuple[int, int, int, int]  # mm: the least x and y, and the greatest


def bridging_share(stacks: Iterable[Stack], contact_tolerance: int) -> float | None:
    """Of the boxes above the deck, those that rest on two or more. None if no box is raised."""
    counts = [count for stack in stacks for count in _carriers(stack, contact_tolerance)]
    return sum(count > 1 for count in counts) / len(counts) if counts else None


def _carriers(stack: Stack, contact_tolerance: int) -> Iterator[int]:
    """How many boxes carry each raised one."""
    by_top: dict[int, list[_Footprint]] = defaultdict(list)  # in the order of x
    for placed in sorted(stack.placements, key=lambda placed: placed.position[0]):
        by_top[placed.top].append(_footprint(placed))
    longest = max((placed.size[0] for placed in stack.placements), default=0)
    for placed in stack.placements:
        if (level := placed.position[2]) <= 0:
            continue
        left, front, right, back = _footprint(placed)
        base, count = (right - left) * (back - front), 0
        for top in range(level - contact_tolerance, level + 1):
            tops = by_top.get(top, [])
            near = tops[bisect_left(tops, (left - longest,)) : bisect_left(tops, (right,))]
            for x0, y0, x1, y1 in near:
                if y0 < back and y1 > front and x1 > left:
                    shared = (min(right, x1) - max(left, x0)) * (min(back, y1) - max(front, y0))
                    count += shared * _LEAST_SHARE >= base
        yield count


def _footprint(placed: Placement) -> _Footprint:
    (x, y, _), (length, width, _) = placed.position, placed.size
    return (x, y, x + length, y + width)
