"""Online: a pallet takes boxes until none of the buffer has a place on it."""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Iterator, Sequence
from itertools import islice

from ...model import Box, Placement, Stack, Unplaced
from ..palletizer import Palletizer
from .last_resort import hurried, never_fit
from .watch import Watch


def stack_as_they_come(
    order: Sequence[Box], palletizer: Palletizer, watch: Watch
) -> Iterator[Stack | Unplaced]:
    options = palletizer.options
    pallets_left = options.max_pallets or math.inf
    waiting = deque(order)
    while waiting:
        if watch.stop and palletizer.options.effort and watch.stop():
            palletizer = hurried(palletizer)
        answer = palletizer.place_next(waiting, stop=watch.stop)
        if isinstance(answer, Placement):
            waiting.remove(answer.box)
        elif pallets_left == 1:
            yield from _left_over(answer, waiting)
            break
        elif hopeless := never_fit(islice(waiting, options.buffer), palletizer):
            yield from hopeless
            for unplaced in hopeless:
                waiting.remove(unplaced.box)
        else:
            yield palletizer.stack
            palletizer.change_pallet()
            pallets_left -= 1
        watch.left(len(waiting))
    if palletizer.placements:
        yield palletizer.stack


def _left_over(blocked: Unplaced, waiting: deque[Box]) -> Iterator[Unplaced]:
    """The first waiting box has ended the last pallet."""
    yield blocked
    reason = f"max_pallets: it comes after box {blocked.box.id!r}, which ended the last pallet"
    for box in islice(waiting, 1, None):
        yield Unplaced(box=box, reason=reason)
