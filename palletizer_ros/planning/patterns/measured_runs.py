"""Following a pattern with boxes that are each measured a little differently."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import lru_cache

from ...model import Size
from .._kernel import Item, Layout, Move
from ..site import UPRIGHT, Site
from .slots import Shape, in_layer, slots_for

_MODULAR = 0.97  # of the deck, that a layer of cartons made for it covers with its gaps


def measured_moves(site: Site, layout: Layout, item: Item, seen: Iterable[Item]) -> Iterator[Move]:
    """The first box fixes the pattern, before the kind's size is well known.

    So the slots are as roomy as the deck allows, and each box goes in the middle of one.
    """
    placed = layout.moves
    if placed:
        dx, dy, dz = placed[0].size
        shape = (max(dx, dy), min(dx, dy), dz, UPRIGHT)
    else:
        shape = (*_hopeful_size(site, item, seen), UPRIGHT)
    free = list(slots_for(site, _roomiest(site, shape)))
    for move in placed:
        taken = next((slot for slot in free if _holds(slot, move)), None)
        if taken is None:
            return
        free.remove(taken)
    length, width, height = (item.shape if placed else shape)[:3]
    least, ceiling = _least_size(site, item), site.pallet.height
    height = max(least[2], min(height, ceiling // max(1, ceiling // shape[2])))
    for slot in free:
        if centred := _centred(slot, (length, width, height), least, layout):
            yield centred


def _hopeful_size(site: Site, item: Item, seen: Iterable[Item]) -> Size:
    """The first measurements may be too large, and so cost a layer, or every layer a box.

    A smaller footprint is believed only if it tiles the deck, since cartons are often made to.
    """
    pallet, gap = site.pallet, site.rules.gap
    of_its_kind = (_least_size(site, other) for other in seen if other.shape == item.shape)
    least = [max(edges) for edges in zip(*of_its_kind, strict=True)]
    length, width, height = item.shape[:3]
    height = max(range(height, least[2] - 1, -1), key=lambda lower: pallet.height // lower)
    deck = (site.size[0] + gap) * (site.size[1] + gap)
    for less in range(site.rules.size_tolerance + 1):
        size = (max(least[0], length - less), max(least[1], width - less), height)
        by_area = deck / ((size[0] + gap) * (size[1] + gap))
        may_tile = int(by_area) >= _MODULAR * by_area  # far quicker than finding a layer
        if may_tile and in_layer(site, (*size, UPRIGHT)) >= _MODULAR * by_area:
            return size
    return (length, width, height)


def _least_size(site: Site, item: Item) -> Size:
    """That the plan may give the box."""
    length, width, height = (
        max(1, edge + excess - site.rules.size_tolerance)
        for edge, excess in zip(item.shape[:3], item.excess, strict=True)
    )
    return (length, width, height)


@lru_cache(maxsize=16)
def _roomiest(site: Site, shape: Shape) -> Shape:
    """The shape with its sides grown, by up to twice the tolerance, where that costs no box."""
    length, width, height, _ = shape
    count, most = in_layer(site, shape), 2 * site.rules.size_tolerance
    if in_layer(site, (length + most, width + most, height, UPRIGHT)) >= count:
        return (length + most, width + most, height, UPRIGHT)
    for _ in range(most):
        length += in_layer(site, (length + 1, width, height, UPRIGHT)) >= count
        width += width < length and in_layer(site, (length, width + 1, height, UPRIGHT)) >= count
    return (length, width, height, UPRIGHT)


def _holds(slot: Move, move: Move) -> bool:
    same_layer = abs(move.position[2] - slot.position[2]) < slot.size[2] / 2
    return same_layer and all(
        0 <= move.position[axis] - slot.position[axis] <= slot.size[axis] - move.size[axis]
        for axis in (0, 1)
    )


def _centred(slot: Move, size: Size, least: Size, layout: Layout) -> Move | None:
    """The box in the middle of the slot, made smaller if it must be and may be."""
    (x, y, _), (room_x, room_y, _) = slot.position, slot.size
    along, across = (0, 1) if room_x >= room_y else (1, 0)
    dx, dy = min(size[along], room_x), min(size[across], room_y)
    if dx < least[along] or dy < least[across]:
        return None
    x, y = x + (room_x - dx) // 2, y + (room_y - dy) // 2
    move = Move((x, y, layout.resting_height(x, y, dx, dy)), (dx, dy, size[2]))
    return move if _holds(slot, move) else None
