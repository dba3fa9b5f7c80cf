"""Stacks, and the plan that they make up."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime

from .arm import Arm
from .box import Box
from .errors import InputError
from .pallet import Pallet
from .placement import Placement, Unplaced
from .rules import Rules

MAX_ORDER_SIZE = 100_000  # boxes


@dataclass(frozen=True, kw_only=True)
class Stack:
    """One pallet and its boxes, in stacking order.

    `rounds` is the offline search's best figure for it after each round: see `docs/algorithm.md`.
    """

    pallet: Pallet
    placements: tuple[Placement, ...] = ()
    station: int = 0  # where it is built
    id: str = ""  # the pallet's name in a cell
    finished: datetime | None = None  # when a cell finished it
    rounds: tuple[float, ...] = field(default=(), compare=False, repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "placements", tuple(self.placements))

    @property
    def order_id(self) -> str:
        return self.placements[0].box.order_id if self.placements else ""

    @property
    def height(self) -> int:
        """In mm above the deck."""
        return max((placement.top for placement in self.placements), default=0)

    @property
    def weight(self) -> float:
        """Of the boxes, in kg."""
        return math.fsum(placement.box.weight for placement in self.placements)

    @property
    def gross_weight(self) -> float:
        """With the pallet's own, in kg."""
        return self.weight + self.pallet.weight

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
        length, width = self._span(0), self._span(1)
        return self.volume / max(1, length * width * self.height)

    def _span(self, axis: int) -> int:
        """From the origin, or from a box that hangs over it, to the farthest box."""
        start = min([0, *(p.position[axis] for p in self.placements)])
        return max((p.position[axis] + p.size[axis] for p in self.placements), default=0) - start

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
    """Where each box of an order goes, with all that is needed to check or draw it.

    `steps` has, for each box in the sequence over all pallets, the index of its stack. Unless it
    counts each stack's boxes, it becomes one stack after another.
    """

    pallet: Pallet
    rules: Rules
    arm: Arm = field(default_factory=Arm)
    stacks: tuple[Stack, ...] = ()
    unplaced: tuple[Unplaced, ...] = ()
    steps: tuple[int, ...] = field(default=(), repr=False)
    warnings: tuple[str, ...] = field(default=(), compare=False)  # from planning; not stored

    def __post_init__(self) -> None:
        object.__setattr__(self, "stacks", tuple(self.stacks))
        object.__setattr__(self, "unplaced", tuple(self.unplaced))
        placed = (placement.box for stack in self.stacks for placement in stack.placements)
        check_unique_ids([*placed, *(left.box for left in self.unplaced)])
        in_turn = [index for index, stack in enumerate(self.stacks) for _ in stack.placements]
        # `dataclasses.replace` hands on the steps of the stacks that it replaces.
        steps = self.steps if sorted(self.steps) == in_turn else in_turn
        object.__setattr__(self, "steps", tuple(steps))

    @property
    def sequence(self) -> tuple[tuple[int, Placement], ...]:
        """Each placement with the index of its stack, in the order in which they are made."""
        stacks = [iter(stack.placements) for stack in self.stacks]
        return tuple((index, next(stacks[index])) for index in self.steps)


def check_unique_ids(boxes: Iterable[Box]) -> None:
    """Refuse boxes that share an id."""
    repeated = [name for name, count in Counter(box.id for box in boxes).items() if count > 1]
    if repeated:
        more = f" and {len(repeated) - 5} more" if len(repeated) > 5 else ""
        names = ", ".join(map(repr, repeated[:5]))
        raise InputError(f"each box needs its own id; used more than once: {names}{more}")
