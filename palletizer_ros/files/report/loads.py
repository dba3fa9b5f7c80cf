"""An estimate of the weight on each box, for display."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from ...model import Box, Stack
from .contacts import carriers_of


@dataclass(frozen=True, kw_only=True)
class Burden:
    """A box, and what it carries."""

    box: Box
    pallet: int  # its stack's index
    load: float  # kg

    @property
    def ratio(self) -> float:
        """How many times its own weight."""
        return self.load / self.box.weight


def loads_on(stack: Stack, contact_tolerance: int) -> list[float]:
    """In kg, with each box's weight and load passed down in proportion to the areas that carry it.

    Rigid boxes can share a load in many ways, and the checker accepts any that crushes nothing.
    """
    placements, carriers = stack.placements, carriers_of(stack, contact_tolerance)
    loads = [0.0] * len(placements)
    for upper in sorted(range(len(placements)), key=lambda index: -placements[index].position[2]):
        carried_area = sum(area for _, area in carriers[upper])
        for lower, area in carriers[upper]:
            loads[lower] += (placements[upper].box.weight + loads[upper]) * area / carried_area
    return [round(load, 3) for load in loads]


def most_burdened(stacks: Iterable[Stack], contact_tolerance: int, count: int = 3) -> list[Burden]:
    """The boxes that carry most for their own weight, worst first.

    Like boxes are alike in their risk, so only the worst of each kind is named. A box of unknown
    weight is never named, nor is one that carries nothing.
    """
    worst: dict[object, Burden] = {}
    for index, stack in enumerate(stacks):
        for placed, load in zip(stack.placements, loads_on(stack, contact_tolerance), strict=True):
            box = placed.box
            if not load or not box.weight:
                continue
            kind = box.sku or (box.size, box.weight)
            if kind not in worst or load / box.weight > worst[kind].ratio:
                worst[kind] = Burden(box=box, pallet=index, load=load)
    return sorted(worst.values(), key=lambda burden: -burden.ratio)[:count]
