"""The rules `stack_class`, `stop` and `order_id`: which boxes may go together, and in what order.

The first two are one idea. Each ranks the boxes that have it, and no box may be above one of a
lower rank. They differ only in how far down a box looks.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

from .fault import Breach
from .layout import Layout


class _Ranking(NamedTuple):
    rule: str  # the field of a box that holds its rank
    beneath: Callable[[Layout, int], list[int]]
    message: str


_RANKINGS = (
    _Ranking(
        "stack_class",
        lambda layout, index: [lower for lower, _ in layout.seats[index]],
        "is of class {own}, and rests on {other} of the weaker class {rank}",
    ),
    _Ranking(
        "stop",
        Layout.below,
        "is for stop {own}, and lies over {other} for the earlier stop {rank}",
    ),
)


def ranks(layout: Layout, index: int) -> Iterator[Breach]:
    for rule, beneath, message in _RANKINGS:
        if (own := getattr(layout.placements[index].box, rule)) is None:
            continue
        boxes = [layout.placements[lower].box for lower in beneath(layout, index)]
        ranked = [(rank, box.id) for box in boxes if (rank := getattr(box, rule)) is not None]
        if outranked := [(rank, name) for rank, name in ranked if rank < own]:
            rank, other = min(outranked)
            more = f", and {len(outranked) - 1} more" if len(outranked) > 1 else ""
            yield rule, message.format(own=own, other=other, rank=rank) + more


def one_order(layout: Layout, index: int) -> Iterator[Breach]:
    """A pallet is the order's of its first box."""
    first, box = layout.placements[0].box, layout.placements[index].box
    if box.order_id != first.order_id:
        own, other = (
            f"order {each.order_id!r}" if each.order_id else "no order" for each in (box, first)
        )
        yield "order_id", f"is of {own}, and shares the pallet with {first.id} of {other}"
