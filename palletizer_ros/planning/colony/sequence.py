"""An order in which the gripper can build a stack that was found without thought for it."""

from __future__ import annotations

from collections.abc import Sequence

from .._kernel import Item, Move, Networks, Packing, Sight
from ..site import Site


def lowest_first(
    site: Site, moves: Sequence[Move], items: Sequence[Item], networks: Networks
) -> list[Move]:
    """The moves from the lowest top up, so that no taller box is in the gripper's way.

    A box waits while a rule refuses it, as when its counterweight is yet to come. If its turn never
    comes, it and the boxes on it go wherever they then fit best.
    """
    packing = Packing(site.rulebook, site.pallet.size, networks)
    by_kind, left = {item.kind: item for item in items}, list(items)
    waiting = sorted(moves, key=lambda move: move.top)
    while move := _next(packing, waiting, by_kind):
        waiting.remove(move)
        left.remove(by_kind[move.kind])
        packing.receive(move, by_kind[move.kind])
    if waiting:
        packing.expect(left, Sight(len(left), len(left), len(left), closed=True))
        while found := packing.fittest_moves(1):
            packing.apply(found[0])
    return packing.layout.moves


def _next(packing: Packing, waiting: list[Move], by_kind: dict[int, Item]) -> Move | None:
    for index, move in enumerate(waiting):
        is_free = not any(_is_under(lower, move) for lower in waiting[:index])
        if is_free and not packing.layout.check(move, by_kind[move.kind]):
            return move
    return None


def _is_under(lower: Move, upper: Move) -> bool:
    """For two boxes of one stack, of which `lower` has the lower top."""
    return all(
        -upper.size[axis] < upper.position[axis] - lower.position[axis] < lower.size[axis]
        for axis in (0, 1)
    )
