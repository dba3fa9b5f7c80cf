"""How well a stack is interlocked."""

from __future__ import annotations

from collections.abc import Iterable

from ...model import Stack
from .contacts import carriers_of

_LEAST_SHARE = 10  # a box counts as a carrier under one part in so many of the base


def bridging_share(stacks: Iterable[Stack], contact_tolerance: int) -> float | None:
    """Of the boxes above the deck, those that rest on two or more. None if no box is raised."""
    counts = [
        sum(area * _LEAST_SHARE >= placed.size[0] * placed.size[1] for _, area in carriers)
        for stack in stacks
        for placed, carriers in zip(
            stack.placements, carriers_of(stack, contact_tolerance), strict=True
        )
        if placed.position[2] > 0
    ]
    return sum(count > 1 for count in counts) / len(counts) if counts else None
