"""A pallet, its rules and its arm, in the kernel's terms."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from functools import lru_cache

from ..model import Arm, Box, InputError, Pallet, Placement, Rules, Size, settings_of
from ..model.placement import trusted_placement
from ._kernel import Item, Layout, Move, Refusal, Rulebook
from .kinds import Kinds, planned_size

# All that the kernel knows of a box: its planned length, width and height, whether it may tip, its
# weight and crush limit, and by how much each edge was measured longer than it is planned.
Traits = tuple[int, int, int, bool, float, float, Size]

AS_GIVEN = (0, 0, 0)


@lru_cache(maxsize=1024)
def item_of(traits: Traits) -> Item:
    return Item(*traits, hash(traits) % 2**31)  # numbers hash the same in every process


class Site:
    """Converts to and from the kernel, whose origin is the start corner."""

    def __init__(
        self, *, pallet: Pallet, rules: Rules, arm: Arm, unreachable: Iterable[Placement] = ()
    ) -> None:
        self.pallet, self.rules, self.arm = pallet, rules, arm
        self._flip_x = arm.start_corner.startswith("max-x")
        self._flip_y = arm.start_corner.endswith("max-y")
        self._settings = {
            setting.name: getattr(group, setting.field)
            for group in (pallet, rules, arm)
            for setting in settings_of(group)
        }
        numbers = {
            name: value for name, value in self._settings.items() if isinstance(value, int | float)
        }
        shoulder_x, shoulder_y, _ = self.mirrored((arm.shoulder_x, arm.shoulder_y, 0))
        numbers.update(shoulder_x=shoulder_x, shoulder_y=shoulder_y)
        self.rulebook = Rulebook(numbers, [self.move(placement) for placement in unreachable])

    def traits(self, box: Box, planned: Size | None = None) -> Traits:
        """Equal for boxes that are interchangeable. `planned` has its longer side first."""
        is_longer = box.length >= box.width
        length = box.length if is_longer else box.width
        width = box.width if is_longer else box.length
        may_tip = self.rules.tipping and not box.upright
        max_load = math.inf if box.max_load is None else box.max_load
        if planned is None:
            return (length, width, box.height, may_tip, box.weight, max_load, AS_GIVEN)
        excess = (length - planned[0], width - planned[1], box.height - planned[2])
        return (*planned, may_tip, box.weight, max_load, excess)

    def item(self, box: Box, planned: Size | None = None) -> Item:
        return item_of(self.traits(box, planned))

    def placed_item(self, placement: Placement) -> Item:
        """The box at the size that its place gives it."""
        if not placement.size_tolerance:
            return self.item(placement.box)
        return self.item(placement.box, planned_size(placement))

    def items(self, boxes: Sequence[Box]) -> list[Item]:
        """For a whole order. Their `kind` is numbered from 0, in the order that they first come."""
        sizes: Sequence[Size | None] = [None] * len(boxes)
        if self.rules.size_tolerance:
            sizes = Kinds(boxes, self.rules.size_tolerance).sizes()
        known: dict[Traits, Item] = {}
        return [
            known.get(traits) or known.setdefault(traits, Item(*traits, len(known)))
            for traits in map(self.traits, boxes, sizes)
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

    def resting_move(
        self, placement: Placement, layout: Layout, *, may_stick_out: bool = False
    ) -> Move:
        """As `move`, but refuses a place where the box cannot be."""
        move, name = self.move(placement), placement.box.id
        (x, y, z), (dx, dy, _) = move.position, move.size
        length, width, height = self.pallet.size
        outside = min(x, y, z) < 0 or x + dx > length or y + dy > width or placement.top > height
        if outside and not may_stick_out:
            raise InputError(f"box {name!r} is outside the pallet")
        if (rest := layout.resting_height(x, y, dx, dy)) != z:
            raise InputError(f"box {name!r} is at a height of {z} mm, but would rest at {rest} mm")
        return move

    def placement(self, move: Move, layout: Layout, box: Box) -> Placement:
        """For a move that is about to be added to the layout."""
        size, grip_offset = move.size, (0, 0)
        if self.arm.gripper_length:
            x, y = layout.grip_offset(move)
            grip_offset = (-x if self._flip_x else x, -y if self._flip_y else y)
        position = self.mirrored(move.position, size)
        return trusted_placement(box, position, size, grip_offset, self.rules.size_tolerance)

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
        words = refusal.words.format(**self._settings, pallet=self.pallet)
        return f"{refusal.name}: {words}"
