"""Orders, from files as people save them."""

from __future__ import annotations

import os
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from ...model import MAX_ORDER_SIZE, Box, InputError
from ..dialect import Dialect
from ..findings import Findings, quoted
from ..tables.sources import read_tables
from ..tables.table import Row, Table
from .header import has_header
from .naming import Line, name_boxes
from .plausibility import warn_of_odd_values
from .records import Records

MAX_BOXES_IN_FILE = 10 * MAX_ORDER_SIZE


@dataclass(frozen=True, kw_only=True)
class Order:
    """Boxes in the file's order, and what was doubtful about them."""

    name: str
    boxes: tuple[Box, ...]
    warnings: tuple[str, ...] = ()


def read_order(path: str | os.PathLike[str], dialect: Dialect = Dialect()) -> Order:
    """Read a CSV, TSV, xlsx or JSON file that holds one order.

    Raises InputError with every fault in the file, one to a line.
    """
    orders = read_orders(path, dialect)
    if len(orders) > 1:
        names = ", ".join(quoted(order.name) for order in orders[:5])
        raise InputError(f"{path}: holds {len(orders)} orders ({names}), where one is needed")
    return orders[0]


def read_orders(path: str | os.PathLike[str], dialect: Dialect = Dialect()) -> list[Order]:
    """Read every order in a file, or raise InputError with the faults of all."""
    outcomes = [outcome for _, outcome in scan_orders(Path(path), dialect)]
    if errors := [str(outcome) for outcome in outcomes if isinstance(outcome, InputError)]:
        raise InputError("\n".join(errors))
    return [outcome for outcome in outcomes if isinstance(outcome, Order)]


def scan_orders(path: Path, dialect: Dialect) -> Iterator[tuple[str, Order | InputError]]:
    """Each order's name, with the order or what is wrong with it: one bad order hides no other."""
    of_file = Findings(str(path))
    try:
        tables = _with_boxes(read_tables(path, dialect.encoding, of_file), of_file)
        if of_file.error:
            raise of_file.error
    except InputError as error:
        yield path.stem, error
        return
    room, unsaid = MAX_BOXES_IN_FILE, of_file.warnings
    for table in tables:
        name = table.name if table.name and (len(tables) > 1 or table.keyed) else path.stem
        findings = Findings(str(path))
        try:
            orders = _table_orders(table, dialect, room, findings)
        except InputError as error:
            yield name, error
            continue
        unsaid += findings.warnings
        for number, boxes in orders.items():
            room -= len(boxes)
            yield number or name, Order(name=number or name, boxes=boxes, warnings=unsaid)
            unsaid = ()


def _with_boxes(tables: list[Table], findings: Findings) -> list[Table]:
    """Pass over a workbook's cover and notes."""
    kept = [table for table in tables if table.keyed or not table.rows or has_header(table)]
    if not tables:
        raise findings.refusal("is empty")
    for table in tables if kept else ():
        if not any(table is other for other in kept):
            findings.warn(f"{quoted(table.name)} has no length, width or height, and is not read")
    return kept or tables[:1]


def _table_orders(
    table: Table, dialect: Dialect, room: int, findings: Findings
) -> dict[str, tuple[Box, ...]]:
    """Boxes by order number, which is empty unless a column gives several."""
    if table.doubt:
        findings.warn(table.doubt)
    records = Records(table, ("quantity", "order"), dialect, findings)
    lines: dict[str, list[Line]] = defaultdict(list)
    count = 0
    for row in records.rows():
        values, quantity = records.box_values(row), _quantity(records, row, findings)
        count += quantity
        if count > min(room, MAX_ORDER_SIZE):
            limits = f"{MAX_ORDER_SIZE:,} boxes to a table, {MAX_BOXES_IN_FILE:,} to a file"
            raise findings.refusal(f"passes the limit of {limits}", records.place(row, "quantity"))
        if quantity:
            lines[records.text(row, "order")].append(Line(row, values, quantity))
    if len(lines) > 1:
        for line in lines.get("", ()):
            findings.fault("the order's number is missing", records.place(line.row, "order"))
    orders = {number: name_boxes(part, records, findings) for number, part in lines.items()}
    if findings.error:
        raise findings.error
    if not orders:
        raise findings.refusal("holds no boxes", quoted(table.name) if table.name else "")
    warn_of_odd_values([line for part in lines.values() for line in part], records, findings)
    return orders if len(orders) > 1 else {"": next(iter(orders.values()))}


def _quantity(records: Records, row: Row, findings: Findings) -> int:
    if "quantity" not in records.columns:
        return 1
    place = records.place(row, "quantity")
    if records.is_blank(row, "quantity"):
        findings.warn("has no quantity, and counts as one box", place)
        return 1
    quantity = records.number(row, "quantity")
    if quantity is None:
        return 1
    if quantity < 0 or not quantity.is_integer():
        findings.fault(f"quantity must be a whole number, 0 or more, not {quantity:g}", place)
        return 1
    if quantity == 0:
        findings.warn("the quantity is 0, so the row gives no box", place)
    return int(quantity)
