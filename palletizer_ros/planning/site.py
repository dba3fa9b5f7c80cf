"""A pallet, its rules and its arm, in the kernel's terms."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from functools import lru_cache

from ..model import Arm, Box, InputError, Pallet, Placement, Rules, Size, settings_of
from ..model.placement import trusted_placement
from ._kernel import Item, Layout, Move, Refusal, Rulebook
from .kinds import Kinds, planned_size

# All that the kernel knows of a box: its planned length, width and height, the sides that it may
# stand on, its weight and crush limit, by how much each edge was measured longer than it is
# planned, and its stack class and stop.
Traits = tuple[int, int, int, int, float, float, Size, tuple[int, int]]

UPRIGHT, ON_ITS_SIDE, ON_ITS_END = 1, 2, 4  # the sides are a sum of these
AS_GIVEN = (0, 0, 0)
NO_TIER = -1
NO_TIERS = (NO_TIER, NO_TIER)


@lru_cache(maxsize=1024)
def item_of(traits: Traits) -> Item:
    return Item(*traits, hash(traits) % 2**31)  # numbers hash the same in every process


class Site:
    """Converts to and from the kernel, whose origin is the start corner less any overhang."""

    def __init__(
        self, *, pallet: Pallet, rules: Rules, arm: Arm, unreachable: Iterable[Placement] = ()
    ) -> None:
        self.pallet, self.rules, self.arm = pallet, rules, arm
        self._flip_x = arm.start_corner.startswith("max-x")
        self._flip_y = arm.start_corner.endswith("max-y")
        self._overhang = rules.deck_overhang
        # The space that boxes may take.
        self.size = (
            pallet.length + 2 * self._overhang,
            pallet.width + 2 * self._overhang,
            pallet.height,
        )
        self._settings = {
            setting.name: getattr(group, setting.field)
            for group in (pallet, rules, arm)
            for setting in settings_of(group)
        }
        numbers = {
            name: value for name, value in self._settings.items() if isinstance(value, int | float)
        }
        shoulder_x, shoulder_y, _ = self.inward((arm.shoulder_x, arm.shoulder_y, 0))
        numbers.update(shoulder_x=shoulder_x, shoulder_y=shoulder_y)
        self.rulebook = Rulebook(numbers, [self.move(placement) for placement in unreachable])

    def traits(self, box: Box, planned: Size | None = None) -> Traits:
        """Equal for boxes that are interchangeable. `planned` has its longer side first."""
        is_longer = box.length >= box.width
        length = box.length if is_longer else box.width
        width = box.width if is_longer else box.length
        is_limited = box.upright_edges or self.rules.tipping
        sides = self._sides(box, length, width) if is_limited else UPRIGHT
        tiers = (
            NO_TIER if box.stack_class is None else box.stack_class,
            NO_TIER if box.stop is None else box.stop,
        )
        max_load = math.inf if box.max_load is None else box.max_load
        if planned is None:
            return (length, width, box.height, sides, box.weight, max_load, AS_GIVEN, tiers)
        excess = (length - planned[0], width - planned[1], box.height - planned[2])
        return (*planned, sides, box.weight, max_load, excess, tiers)

    def _sides(self, box: Box, length: int, width: int) -> int:
        if box.upright or not self.rules.tipping:
            return UPRIGHT if "h" in (box.upright_edges or "h") else 0
        heights = box.standing_heights(tipping=True)
        sides = ((UPRIGHT, box.height), (ON_ITS_SIDE, width), (ON_ITS_END, length))
        return sum(side for side, height in sides if height in heights)

    def item(self, box: Box, planned: Size | None = None) -> Item:
        return item_of(self.traits(box, planned))

    def placed_item(self, placement: Placement) -> Item:
        """The box at the size that its place gives it."""
        if not placement.size_tolerance:
            return self.item(placement.box)
        return self.item(placement.box, planned_size(placement))

    def items(self, boxes: Sequence[Box], *, by_sku: bool = False) -> list[Item]:
        """For a whole order. Their `kind` is numbered from 0, in the order that they first come."""
        sizes: Sequence[Size | None] = [None] * len(boxes)
        if self.rules.size_tolerance:
            sizes = Kinds(boxes, self.rules.size_tolerance).sizes()
        known: dict[tuple[Traits, str], Item] = {}
        keys = zip(map(self.traits, boxes, sizes), (box.sku * by_sku for box in boxes), strict=True)
        return [known.get(key) or known.setdefault(key, Item(*key[0], len(known))) for key in keys]

    def inward(self, position: Sequence[int], size: Sequence[int] = (0, 0)) -> Size:
        """A lowest corner in the pallet's frame, in the kernel's."""
        x, y, z = position
        x = self.pallet.length - x - size[0] if self._flip_x else x
        y = self.pallet.width - y - size[1] if self._flip_y else y
        return (x + self._overhang, y + self._overhang, z)

    def outward(self, position: Sequence[int], size: Sequence[int] = (0, 0)) -> Size:
        """A lowest corner in the kernel's frame, in the pallet's."""
        x, y, z = position
        x = self.size[0] - x - size[0] if self._flip_x else x
        y = self.size[1] - y - size[1] if self._flip_y else y
        return (x - self._overhang, y - self._overhang, z)

    def move(self, placement: Placement) -> Move:
        return Move(self.inward(placement.position, placement.size), placement.size)

    def resting_move(
        self, placement: Placement, layout: Layout, *, may_stick_out: bool = False
    ) -> Move:
        """As `move`, but refuses a place where the box cannot be."""
        move, name = self.move(placement), placement.box.id
        (x, y, z), (dx, dy, _) = move.position, move.size
        length, width, height = self.size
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
        position = self.outward(move.position, size)
        return trusted_placement(box, position, size, grip_offset, self.rules.size_tolerance)

    def too_large(self, box: Box) -> str | None:
        """Why the box is too much for the arm, or for any pallet of this size and strength."""
        if not self.arm.can_lift(box):
            limit = self.arm.max_payload
            return f"max_payload: it weighs {box.weight:g} kg, and the arm may lift {limit:g} kg"
        pallet = self.pallet
        sizes = box.orientations(tipping=self.rules.tipping)
        if not sizes:
            return "upright_edges: it may not stand as it comes, and tipping is off"
        on_deck = [size for size in sizes if size[0] <= self.size[0] and size[1] <= self.size[1]]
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
