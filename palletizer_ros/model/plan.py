"""Stacks, and the plan that they make up."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field

from .arm import Arm
from .box import Box
from .errors import InputError
from .pallet import Pallet
from .placement import Placement, Unplaced
from .rules import Rules

MAX_ORDER_SIZE = 100_000  # boxes


@dataclass(frozen=True, kw_only=True)
class Stack:
    """One pallet and its boxes, in stacking order."""

    pallet: Pallet
    placements: tuple[Placement, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "placements", tuple(self.placements))

    @property
    def height(self) -> int:
        """In mm above the deck."""
        return max((placement.top for placement in self.placements), default=0)

    @property
    def weight(self) -> float:
        """Of the boxes, in kg."""
        return math.fsum(placement.box.weight for placement in self.placements)

    @property
    def volume(self) -> int:
        """Of the boxes, in mm³."""
        return sum(placement.box.volume for placement in self.placements)

    @property
    def fill(self) -> float:
        """Box volume over the volume that the pallet allows."""
        return self.volume / self.pallet.volume

    @property
    def density(self) -> float:
        """Box volume over deck area times the stack's height."""
        return self.volume / max(1, self.pallet.length * self.pallet.width * self.height)

    @property
    def compactness(self) -> float:
        """The paper's T: box volume over the cuboid from the origin that bounds the stack."""
        length = max((p.position[0] + p.size[0] for p in self.placements), default=0)
        width = max((p.position[1] + p.size[1] for p in self.placements), default=0)
        return self.volume / max(1, length * width * self.height)

    @property
    def centre_of_gravity(self) -> tuple[float, float, float]:
        """In mm; the pallet's own weight acts at the middle of the deck."""
        deck = (self.pallet.length / 2, self.pallet.width / 2, 0.0)
        total = self.weight + self.pallet.weight
        if total == 0:
            return deck
        masses = [(self.pallet.weight, deck), *((p.box.weight, p.centre) for p in self.placements)]
        x, y, z = (math.fsum(mass * at[axis] for mass, at in masses) / total for axis in range(3))
        return (x, y, z)


@dataclass(frozen=True, kw_only=True)
class Plan:
    """Where each box of an order goes, with all that is needed to check or draw it."""

    pallet: Pallet
    rules: Rules
    arm: Arm = field(default_factory=Arm)
    stacks: tuple[Stack, ...] = ()
    unplaced: tuple[Unplaced, ...] = ()
    warnings: tuple[str, ...] = field(default=(), compare=False)  # from planning; not stored

    def __post_init__(self) -> None:
        object.__setattr__(self, "stacks", tuple(self.stacks))
        object.__setattr__(self, "unplaced", tuple(self.unplaced))
        placed = (placement.box for stack in self.stacks for placement in stack.placements)
        check_unique_ids([*placed, *(left.box for left in self.unplaced)])


def check_unique_ids(boxes: Iterable[Box]) -> None:
    """Refuse boxes that share an id."""
    repeated = [name for name, count in Counter(box.id for box in boxes).items() if count > 1]
    if repeated:
        more = f" and {len(repeated) - 5} more" if len(repeated) > 5 else ""
        names = ", ".join(map(repr, repeated[:5]))
        raise InputError(f"each box needs its own id; used more than once: {names}{more}")
