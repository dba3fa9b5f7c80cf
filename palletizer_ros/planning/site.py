"""A pallet, its rules and its arm, in the kernel's terms."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from functools import lru_cache

from ..model import Arm, Box, Pallet, Placement, Rules, Size
from ._kernel import Item, Move, Problem, Refusal

GRAVITY = 9.81  # m/s²

Kind = tuple[int, int, int, bool, float, float]


@lru_cache(maxsize=1024)
def item_of(kind: Kind) -> Item:
    return Item(*kind, hash(kind) % 2**31)  # numbers hash the same in every process


class Site:
    """Converts to and from the kernel, whose origin is the start corner."""

    def __init__(
        self, *, pallet: Pallet, rules: Rules, arm: Arm, unreachable: Iterable[Placement] = ()
    ) -> None:
        self.pallet, self.rules, self.arm = pallet, rules, arm
        self._flip_x = arm.start_corner.startswith("max-x")
        self._flip_y = arm.start_corner.endswith("max-y")
        self.problem = Problem(
            size=pallet.size,
            max_weight=pallet.max_weight,
            pallet_weight=pallet.weight,
            min_support=rules.min_support,
            max_overhang=rules.max_overhang,
            cog_zone=rules.cog_zone,
            tilt=rules.max_acceleration / GRAVITY,
            tolerance=rules.contact_tolerance,
            gap=rules.gap,
            gripper_length=arm.gripper_length,
            gripper_width=arm.gripper_width,
            reach=arm.reach,
            shoulder=self.mirrored((arm.shoulder_x, arm.shoulder_y, arm.shoulder_z)),
            unreachable=[self.move(placement) for placement in unreachable],
        )

    def kind(self, box: Box) -> Kind:
        """All that the planner knows of a box: equal for boxes that are interchangeable."""
        return (
            max(box.length, box.width),
            min(box.length, box.width),
            box.height,
            self.rules.tipping and not box.upright,
            box.weight,
            math.inf if box.max_load is None else box.max_load,
        )

    def item(self, box: Box) -> Item:
        return item_of(self.kind(box))

    def items(self, boxes: Iterable[Box]) -> list[Item]:
        """Items whose kinds are numbered from 0, in the order that they first come."""
        known: dict[Kind, Item] = {}
        return [
            known.get(kind) or known.setdefault(kind, Item(*kind, len(known)))
            for kind in map(self.kind, boxes)
        ]

    def mirrored(self, position: Sequence[int], size: Sequence[int] = (0, 0)) -> Size:
        """A lowest corner in the other frame; the same function goes both ways."""
        x, y, z = position
        return (
            self.pallet.length - x - size[0] if self._flip_x else x,
            self.pallet.width - y - size[1] if self._flip_y else y,
            z,
        )

    def move(self, placement: Placement) -> Move:
        return Move(self.mirrored(placement.position, placement.size), placement.size)

    def placement(self, move: Move, grip_offset: Sequence[int], box: Box) -> Placement:
        (x, y), size = grip_offset, move.size
        return Placement(
            box=box,
            position=self.mirrored(move.position, size),
            size=size,
            grip_offset=(-x if self._flip_x else x, -y if self._flip_y else y),
        )

    def too_large(self, box: Box) -> str | None:
        """Why the box fits no pallet of this size and strength."""
        pallet = self.pallet
        sizes = box.orientations(tipping=self.rules.tipping)
        on_deck = [size for size in sizes if size[0] <= pallet.length and size[1] <= pallet.width]
        if not on_deck:
            return "longer than the pallet in every allowed orientation"
        if all(size[2] > pallet.height for size in on_deck):
            return "taller than the pallet's height limit in every orientation that fits the deck"
        if box.weight > pallet.max_weight:
            return f"heavier than the pallet's max_weight of {pallet.max_weight:g} kg"
        return None

    def reason(self, refusal: Refusal) -> str:
        """Names the last rule that blocks a box: some point passed all that come before it."""
        pallet, rules = self.pallet, self.rules
        return {
            Refusal.weight: f"max_weight: it would take the load over {pallet.max_weight:g} kg",
            Refusal.room: f"height: no free space holds it under the limit of {pallet.height} mm",
            Refusal.centre_of_gravity: "cog_zone: wherever it has room, the centre of gravity "
            f"would leave the central {rules.cog_zone:.0%} of the deck",
            Refusal.support: "min_support: no place with room for it carries "
            f"{rules.min_support:.0%} of its base",
            Refusal.overhang: "max_overhang: wherever it is carried, it would stick out by more "
            f"than {rules.max_overhang:.0%} of an edge",
            Refusal.unreachable: "unreachable: the arm could not reach the places that it has",
            Refusal.reach: f"reach: its places are beyond the arm's {self.arm.reach} mm",
            Refusal.gripper: "gripper: at each place that it has, the gripper would hit a box",
            Refusal.equilibrium: "equilibrium: at each place that it has, the stack would topple",
            Refusal.crush: "max_load: at each place that it has, a box below would be crushed",
            Refusal.acceleration: "max_acceleration: at each place that it has, the stack would "
            f"not stand {rules.max_acceleration:g} m/s² sideways",
        }[refusal]
