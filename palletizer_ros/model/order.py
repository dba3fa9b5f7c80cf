"""What is known of an order before its boxes come."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from .box import MAX_ID_LENGTH, Box
from .errors import InputError
from .placement import misfit
from .plan import MAX_ORDER_SIZE, Plan


@dataclass(frozen=True, kw_only=True)
class Tally:
    """A list of boxes against those that came."""

    missing: tuple[Box, ...] = ()  # as they were listed
    extra: tuple[Box, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Order:
    """The boxes whose `order_id` is `id`.

    `manifest` lists them in no particular order, and its ids need not match. `follow` is a plan
    to build, whose ids match; its boxes serve as the manifest where there is none. `gone` are those
    that came and are no longer in the cell: on finished pallets, lost or taken away.
    """

    id: str = ""
    manifest: tuple[Box, ...] = ()
    follow: Plan | None = None
    gone: tuple[Box, ...] = ()

    def __post_init__(self) -> None:
        if not isinstance(self.id, str) or len(self.id) > MAX_ID_LENGTH:
            raise InputError(f"an order's id must be text of up to {MAX_ID_LENGTH} characters")
        manifest = tuple(self.manifest)
        if self.follow and not manifest:
            planned = (placement.box for _, placement in self.follow.sequence)
            manifest = (*planned, *(left.box for left in self.follow.unplaced))
        if len(manifest) > MAX_ORDER_SIZE:
            raise InputError(
                f"the manifest has {len(manifest)} boxes; at most {MAX_ORDER_SIZE} may"
            )
        object.__setattr__(self, "manifest", manifest)
        object.__setattr__(self, "gone", tuple(self.gone))

    def tally(self, present: Iterable[Box] = (), *, size_tolerance: int = 0) -> Tally:
        """The manifest against `gone` and `present`. With no manifest, nothing is extra.

        A box stands for a listed one of its size, unless they name different SKUs. It takes the
        one with its id if it can, then one of its SKU, then the nearest in size and weight.
        """
        if not self.manifest:
            return Tally()
        listed = _Listed(self.manifest, size_tolerance)
        unnamed = [box for box in (*self.gone, *present) if not listed.take_by_id(box)]
        extra = [box for box in unnamed if not listed.take_by_size(box)]
        return Tally(missing=listed.left(), extra=tuple(extra))


class _Listed:
    """The boxes of a manifest that nothing stands for yet."""

    def __init__(self, manifest: tuple[Box, ...], tolerance: int) -> None:
        self._manifest, self._tolerance = manifest, tolerance
        self._by_id = {box.id: index for index, box in enumerate(manifest)}
        self._left = dict(enumerate(manifest))

    def take_by_id(self, box: Box) -> bool:
        """For every box, before any is taken by its size."""
        index = self._by_id.pop(box.id, None)
        if index is None or not self._stands_for(box, self._manifest[index]):
            return False
        del self._left[index]
        return True

    def take_by_size(self, box: Box) -> bool:
        heights = range(box.height - self._tolerance, box.height + self._tolerance + 1)
        firsts = (
            next(iter(indices))
            for height in heights
            for indices in self._alike.get(height, {}).values()
            if indices
        )
        found = [index for index in firsts if self._stands_for(box, self._manifest[index])]
        if found:
            index = min(found, key=lambda index: _distance(box, self._manifest[index]))
            listed = self._left.pop(index)
            del self._alike[listed.height][_key(listed)][index]
        return bool(found)

    def left(self) -> tuple[Box, ...]:
        return tuple(self._left.values())

    @cached_property
    def _alike(self) -> dict[int, dict[object, dict[int, None]]]:
        """By height, then by all that tells boxes apart; each holds indices, as an ordered set."""
        alike: dict[int, dict[object, dict[int, None]]] = defaultdict(dict)
        for index, box in self._left.items():
            alike[box.height].setdefault(_key(box), {})[index] = None
        return alike

    def _stands_for(self, box: Box, listed: Box) -> bool:
        other_sku = box.sku and listed.sku and box.sku != listed.sku
        if other_sku:
            return False
        return box.size == listed.size or misfit(_edges(box), _edges(listed)) <= self._tolerance


def _edges(box: Box) -> tuple[int, int, int]:
    return (max(box.length, box.width), min(box.length, box.width), box.height)


def _key(box: Box) -> object:
    return (_edges(box), box.sku, box.weight)


def _distance(box: Box, listed: Box) -> tuple[bool, int, float]:
    apart = misfit(_edges(box), _edges(listed))
    return (box.sku != listed.sku, apart, abs(box.weight - listed.weight))
