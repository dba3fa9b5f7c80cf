"""A plan from a plain table of positions, such as another tool's, or our own pick list."""

from __future__ import annotations

import math
from collections import defaultdict
from pathlib import Path

from ...model import Box, InputError, Pallet, Placement, Plan, Rules, Stack, Unplaced
from ...model.fitting import SLACK
from ..columns import SIZES
from ..dialect import Dialect
from ..findings import Findings
from ..orders.naming import Line, name_boxes
from ..orders.plausibility import warn_of_odd_values
from ..orders.records import Records
from ..tables.sources import read_tables
from ..tables.table import Row


def read_positions(path: Path, dialect: Dialect, pallet: Pallet, findings: Findings) -> Plan:
    """On this pallet and under the default rules, since a table names neither."""
    tables = read_tables(path, dialect, findings)
    if len(tables) != 1:
        raise findings.refusal(f"holds {len(tables)} tables, where one of positions is needed")
    records = Records(tables[0], ("x", "y", "z", "pallet", "step", "reason"), dialect, findings)
    if missing := [axis for axis in "xyz" if axis not in records.columns]:
        cause = f"no column is named {' or '.join(missing)}"
        raise findings.refusal(f"{cause}; a table of positions needs each box's lowest corner")
    lines, spots = [], []
    for row in records.rows():
        if records.surplus(row):
            continue
        values = records.box_values(row)
        is_left_over = records.text(row, "reason") and all(records.is_blank(row, a) for a in "xyz")
        corner = None if is_left_over else [records.number(row, axis) or 0.0 for axis in "xyz"]
        if values and corner:
            # Rounding both faces keeps boxes that touch touching.
            for size, start, room in zip(SIZES, corner, pallet.exact_size, strict=True):
                end = start + values[size]
                if end <= room + SLACK:  # the pallet itself is rounded down
                    end = min(end, math.floor(room))
                values[size] = max(1, _nearest(end) - _nearest(start))
        step = records.number(row, "step") if corner and "step" in records.columns else 0
        lines.append(Line(row, values))
        spots.append((row, corner, step or 0))
    boxes = name_boxes(lines, records, findings)
    if findings.error:
        raise findings.error
    if not boxes:
        raise findings.refusal("holds no boxes")
    warn_of_odd_values(lines, records, pallet, findings)

    steps: dict[str, list[tuple[float, Placement]]] = defaultdict(list)
    unplaced = []
    for box, (row, corner, step) in zip(boxes, spots, strict=True):
        if corner is None:
            unplaced.append(Unplaced(box=box, reason=records.text(row, "reason")))
        else:
            steps[records.text(row, "pallet")].append((step, _placed(box, corner, row, findings)))
    ordered = (sorted(load, key=lambda pair: pair[0]) for load in steps.values())
    stacks = [Stack(pallet=pallet, placements=tuple(p for _, p in pairs)) for pairs in ordered]
    return Plan(pallet=pallet, rules=Rules(), stacks=tuple(stacks), unplaced=tuple(unplaced))


def _placed(box: Box, corner: list[float], row: Row, findings: Findings) -> Placement:
    x, y, z = map(_nearest, corner)
    try:
        return Placement(box=box, position=(x, y, z), size=box.size)
    except InputError as error:
        raise findings.refusal(str(error), row.place) from None


def _nearest(millimetres: float) -> int:
    return math.floor(round(min(max(millimetres, -1e9), 1e9), 3) + 0.5)
