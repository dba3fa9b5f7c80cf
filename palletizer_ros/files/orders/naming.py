"""Turn rows into boxes, each with an id of its own."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from itertools import count
from typing import Any, NamedTuple

from ...model import MAX_ID_LENGTH, Box
from ..columns import SIZES
from ..findings import Findings, quoted
from ..tables.table import Row
from .records import Records


class Line(NamedTuple):
    row: Row
    values: dict[str, Any] | None  # Box's arguments; None: the row has a fault
    quantity: int = 1


def name_boxes(lines: Sequence[Line], records: Records, findings: Findings) -> tuple[Box, ...]:
    """One box keeps its row's id. Several, or one with no id, are numbered: A-1, A-2."""
    taken: dict[str, str] = {}
    for row, _, _ in lines:
        name = records.text(row, "id")
        if name in taken:
            cause = (
                f"{quoted(name)} is already the id on {taken[name]}; boxes of one kind share a sku"
            )
            findings.fault(cause, records.place(row, "id"))
        elif name:
            taken[name] = row.place
    numbers: dict[str, count[int]] = defaultdict(lambda: count(1))
    boxes = []
    for _, values, quantity in lines:
        if values is None:
            continue
        # A box is made far more quickly from integers.
        values = values | {size: int(values[size]) for size in SIZES if values[size] % 1 == 0}
        if values["id"] and quantity == 1:
            boxes.append(Box(**values))
            continue
        stem = (values["id"] or values["sku"] or "box")[: MAX_ID_LENGTH - 8]
        free = (name for number in numbers[stem] if (name := f"{stem}-{number}") not in taken)
        kind = {**values, "sku": values["sku"] or values["id"]}
        boxes += [Box(**{**kind, "id": next(free)}) for _ in range(quantity)]
    return tuple(boxes)
