"""What a live decision may know, in the kernel's terms."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ..model import Box, Placement
from ..model.fitting import rounded_for
from ._kernel import Item, Move
from .futures import Expected
from .kinds import Kinds
from .site import Site

FORESEEN = 300  # boxes of a longer manifest that stand for it

Stop = Callable[[], bool] | None


@dataclass(slots=True)
class Question:
    """All that a decision may know, beside the pallet."""

    known: Sequence[Item]  # the boxes in sight
    choices: int  # how many of them may go next
    past: Sequence[Item] = ()
    stop: Stop = None
    coming: Sequence[Item] | None = None  # all the boxes after those in sight, if they are listed
    in_sequence: bool = False  # whether they are expected in that order
    places: Sequence[Move] = ()  # of a plan that is being followed
    is_shared: bool = False  # whether a box with no place here may go on another pallet


def question_of(
    site: Site,
    history: Sequence[Box],
    past: Sequence[Item],
    placed: Sequence[Placement],
    known: Sequence[Box],
    choices: int,
    expected: Expected | None,
) -> Question:
    """`past` is the `history` as items.

    Where sizes may be wrong, the boxes in sight and to come correct those of the past too.
    """
    boxes, places = [*history, *known], expected.places if expected else ()
    seen, in_sequence = len(boxes), bool(expected and expected.in_sequence)
    if expected:
        coming = expected.coming[:: 1 if in_sequence else 1 + len(expected.coming) // FORESEEN]
        liftable = filter(site.arm.can_lift, coming[:FORESEEN])
        boxes += (rounded_for(box, site.pallet, site.rules) for box in liftable)
    if site.rules.size_tolerance:
        sizes = Kinds(boxes, site.rules.size_tolerance).sizes([*placed, *places])
        items = list(map(site.item, boxes, sizes))
    else:
        items = [*past, *map(site.item, boxes[len(history) :])]
    return Question(
        known=items[len(history) : seen],
        choices=choices,
        past=items[: len(history)],
        coming=items[seen:] if expected else None,
        in_sequence=in_sequence,
        places=list(map(site.move, places)) if in_sequence else (),
    )
