"""What the cell remembers."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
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
    station: int = 0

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
class Figures:
    """What a list of pallets shows of one, so that its boxes need not be read."""

    order_id: str
    boxes: int
    fill: float
    height: int  # mm
    weight: float  # kg, of the boxes

    @classmethod
    def of(cls, stack: Stack) -> Figures:
        return cls(
            order_id=stack.order_id,
            boxes=len(stack.placements),
            fill=stack.fill,
            height=stack.height,
            weight=stack.weight,
        )


@dataclass(frozen=True, kw_only=True)
class Deck:
    """One pallet's turn in the cell."""

    number: int  # counts from 1; ids may come round again, numbers do not
    id: str
    pallet: Pallet
    rules: Rules  # the loosest under which any of its boxes was taken
    named: bool = False  # its id came with change_pallet, and was not made up
    station: int = 0
    unreachable: tuple[Placement, ...] = ()
    finished: int = 0  # ns by the wall clock, since when it gets no further placement; 0: not yet
    finished_by: str = ""  # why
    figures: Figures | None = None  # once it has left; an earlier version did not record them

    def stack(self, load: Sequence[Stacked]) -> Stack:
        when = datetime.fromtimestamp(self.finished // 10**9).astimezone()
        return Stack(
            pallet=self.pallet,
            placements=tuple(entry.placement for entry in load),
            station=self.station,
            id=self.id,
            finished=when if self.finished else None,
        )

    def plan(self, load: Sequence[Stacked]) -> Plan:
        return Plan(pallet=self.pallet, rules=self.rules, stacks=(self.stack(load),))


@dataclass(frozen=True, kw_only=True)
class Holdup:
    """Why the last box tried got no placement."""

    CHANGE_PALLET = "change_pallet"
    NO_STATION = "no_station"
    OUT_OF_SERVICE = "out_of_service"

    cause: str  # one of the above, which are the codes of their alarms too
    reason: str
    station: int | None  # where a person can end it
    box_id: str = ""
    order_id: str = ""

    @classmethod
    def of(cls, box: Box, cause: str, station: int | None, reason: str) -> Holdup:
        return cls(
            cause=cause, reason=reason, station=station, box_id=box.id, order_id=box.order_id
        )

    @property
    def needs_a_pallet(self) -> bool:
        """Whether changing the pallet at `station` ends it."""
        return self.station is not None and self.cause != self.OUT_OF_SERVICE


@dataclass(frozen=True, kw_only=True)
class Status:
    """Where the cell's work stands."""

    outstanding: Offer | None = None
    holdup: Holdup | None = None
    returned: str = ""  # the id of the box last handed back, so that saying so again succeeds
    condemned: int = 0  # the decision last found unreachable, for the same reason
    paused: bool = False
    out_of_service: tuple[int, ...] = ()  # stations
    last_pallet: int = 0  # the highest number so far
    boxes_placed: int = 0
    pallets_finished: int = 0


@dataclass(frozen=True, kw_only=True)
class Account:
    """An order, apart from its lists of boxes and from the boxes that are in the cell."""

    id: str
    announced: bool = False  # by a host; else its first box opened it
    closed: bool = False  # it takes no more boxes
    complete: bool = False  # and its last pallet is finished
    listing: str = ""  # a digest of its manifest and plan; empty: it has neither
    standing: bool = False  # those come from the cell's settings
    follows_plan: bool = False
    expected: int = 0  # boxes
    shipped: int = 0  # boxes on pallets that have left
    lost: int = 0  # boxes
    pallets: int = 0  # that have left
    missing: int = 0  # boxes, once it is closed
    extra: int = 0
    # The numbers of pallets that were in the cell, finished, when an order of this id began anew.
    former_pallets: tuple[int, ...] = ()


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
            station=stack.station,
            sequence=sequence,
            stack_height=relief.height,
            stamp=stamp,
            underside=relief.set_down_height(placement, arm),
        )
        relief.add(placement)


def made_up_ids(start: int = 1) -> Iterator[str]:
    return (f"auto-{number}" for number in count(start))
