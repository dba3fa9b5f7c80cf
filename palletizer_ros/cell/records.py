"""What the cell remembers."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from enum import Enum
from itertools import count
from typing import Any

from ..model import Arm, Box, Pallet, Placement, Plan, Rules, Stack
from .relief import Level, Relief


@dataclass(frozen=True, kw_only=True)
class Arrival:
    """A box, with what its sender said that the planner has no use for but the arm does."""

    box: Box
    details: dict[str, Any] = field(default_factory=dict)  # anything that JSON can hold


@dataclass(frozen=True, kw_only=True)
class Offer:
    """A placement as it was given out."""

    arrival: Arrival
    placement: Placement
    pallet_id: str
    sequence: int  # how many boxes were on the pallet
    stack_height: float  # mm, before this box
    stamp: int  # ns
    decision: int = 0  # unique in its journal; 0: never given out, or from a journal of version 1
    underside: float | None = None  # mm at which the box is set down; None: as planned
    warning: str = ""  # the box contradicts its SKU

    @property
    def box_id(self) -> str:
        return self.arrival.box.id


@dataclass(frozen=True, kw_only=True)
class Stacked:
    """A box on a pallet: where it was sent, and where it lies."""

    offer: Offer
    placement: Placement
    base: Level | None = None  # None: as planned, in a journal of version 1
    warning: str = ""  # what an operator should know about it
    unsafe: bool = False  # it breaks a rule, so nothing is built on it


@dataclass(frozen=True, kw_only=True)
class Deck:
    """One pallet's turn in the cell."""

    number: int  # counts from 1; ids may come round again, numbers do not
    id: str
    pallet: Pallet
    rules: Rules  # the loosest under which any of its boxes was taken
    named: bool = False  # its id came with change_pallet, and was not made up

    def plan(self, load: list[Stacked]) -> Plan:
        stack = Stack(pallet=self.pallet, placements=tuple(entry.placement for entry in load))
        return Plan(pallet=self.pallet, rules=self.rules, stacks=(stack,))


@dataclass(frozen=True, kw_only=True)
class Status:
    """Where the work on the present pallet stands."""

    outstanding: Offer | None = None
    blocked: str = ""  # why the last box tried has no place; empty unless the pallet is full
    unreachable: tuple[Placement, ...] = ()
    returned: str = ""  # the id of the box last handed back, so that saying so again succeeds
    condemned: int = 0  # the decision last found unreachable, for the same reason


class Fate(Enum):
    """How a box left the cell without staying on a pallet."""

    LOST = "lost"
    REMOVED = "removed"


def offers_for(
    stack: Stack, arrivals: Mapping[str, Arrival], pallet_id: str, stamp: int, arm: Arm = Arm()
) -> Iterator[Offer]:
    """A whole stack as if it were given out box by box."""
    relief = Relief(stack.pallet)
    for sequence, placement in enumerate(stack.placements):
        yield Offer(
            arrival=arrivals[placement.box.id],
            placement=placement,
            pallet_id=pallet_id,
            sequence=sequence,
            stack_height=relief.height,
            stamp=stamp,
            underside=relief.set_down_height(placement, arm),
        )
        relief.add(placement)


def made_up_ids(start: int = 1) -> Iterator[str]:
    return (f"auto-{number}" for number in count(start))
