"""A plan from a plain table of positions, such as another tool's, or our own pick list."""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from ...model import MAX_ID_LENGTH, Box, InputError, Pallet, Placement, Plan, Rules, Unplaced
from ...model.fitting import SLACK
from ..columns import SIZES
from ..dialect import IGNORE, Dialect
from ..findings import Findings
from ..orders.naming import Line, name_boxes
from ..orders.plausibility import warn_of_odd_values
from ..orders.records import Records
from ..tables.sources import read_tables
from ..tables.table import Row, Table
from . import loading_order
from .planned_sizes import GIVEN_COLUMNS, MAX_TOLERANCE, fitted

_HEADER_ROWS = 50  # among which the header is
_OF_GIVEN = (*SIZES, "upright_edges")


def read_positions(
    path: Path, dialect: Dialect, pallet: Pallet, findings: Findings, rules: Rules = Rules()
) -> Plan:
    """On this pallet and under these rules, since a table names neither.

    With given sizes beside the planned ones, an unset tolerance is their largest difference.
    """
    tables = read_tables(path, dialect, findings)
    if len(tables) != 1:
        raise findings.refusal(f"holds {len(tables)} tables, where one of positions is needed")
    fields = ("x", "y", "z", "reason", "order", *loading_order.FIELDS)
    passed_over = [f"{IGNORE}={header}" for header in GIVEN_COLUMNS.values()]
    planned = replace(dialect, column=[*dialect.column, *passed_over])
    records = Records(tables[0], fields, planned, findings)
    about_given = Findings(findings.source)  # its warnings would only be of the other columns
    given = _given_sizes(tables[0], dialect, about_given)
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
            values |= _rounded(values, corner, pallet, rules.deck_overhang)
        size = tuple(values[name] for name in SIZES) if values else ()
        if values and given:
            own = given.box_values(row)
            values = own and values | {name: own[name] for name in _OF_GIVEN if name in own}
        elif values and corner and values.pop("upright_edges", ""):
            needed = ", ".join(GIVEN_COLUMNS.values())
            findings.warn(f"upright_edges is not checked, since that needs the columns {needed}")
        if values:
            values["order_id"] = records.text(row, "order")[:MAX_ID_LENGTH]
        lines.append(Line(row, values))
        turn = loading_order.turn_of(records, row, findings) if corner else None
        spots.append((row, corner, size, turn))
    about_given.pass_faults(findings)
    boxes = name_boxes(lines, records, findings)
    if findings.error:
        raise findings.error
    if not boxes:
        raise findings.refusal("holds no boxes")
    warn_of_odd_values(lines, records, pallet, findings)

    placed, unplaced = [], []
    for box, (row, corner, size, turn) in zip(boxes, spots, strict=True):
        if corner and turn:
            placed.append((turn, _placed(box, corner, size, row, findings)))
        else:
            unplaced.append(Unplaced(box=box, reason=records.text(row, "reason")))
    stacks, steps = loading_order.stacked(placed, pallet, findings)
    tolerance = max((placement.size_tolerance for _, placement in placed), default=0)
    rules = replace(rules, size_tolerance=rules.size_tolerance or min(tolerance, MAX_TOLERANCE))
    return Plan(pallet=pallet, rules=rules, stacks=stacks, unplaced=tuple(unplaced), steps=steps)


def _rounded(
    values: dict[str, Any], corner: list[float], pallet: Pallet, deck_overhang: int
) -> dict[str, int]:
    """The sizes. Rounding both faces keeps boxes that touch touching."""
    length, width, height = pallet.exact_size
    rooms = (length + deck_overhang, width + deck_overhang, height)
    sizes = {}
    for name, start, room in zip(SIZES, corner, rooms, strict=True):
        end = start + values[name]
        if end <= room + SLACK:  # the pallet itself is rounded down
            end = min(end, math.floor(room))
        sizes[name] = max(1, _nearest(end) - _nearest(start))
    return sizes


def _given_sizes(table: Table, dialect: Dialect, findings: Findings) -> Records | None:
    """The table, read with the sizes that the boxes were given with; None if it has none."""
    headers = set(GIVEN_COLUMNS.values())
    if not any(headers <= set(row.cells) for row in table.rows[:_HEADER_ROWS]):
        return None
    named = [f"{size}={header}" for size, header in GIVEN_COLUMNS.items()]
    return Records(table, (), replace(dialect, column=[*named, *dialect.column]), findings)


def _placed(
    box: Box, corner: list[float], size: Sequence[int], row: Row, findings: Findings
) -> Placement:
    x, y, z = map(_nearest, corner)
    fields: dict[str, Any] = {"box": box, "position": (x, y, z), "size": size}
    with suppress(InputError):  # a fraction of a millimetre that is rounded off needs no tolerance
        return Placement(**fields)
    try:
        return fitted(**fields)
    except InputError as error:
        raise findings.refusal(str(error), row.place) from None


def _nearest(millimetres: float) -> int:
    return math.floor(round(min(max(millimetres, -1e9), 1e9), 3) + 0.5)
