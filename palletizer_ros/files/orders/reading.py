"""Orders, from files as people save them."""

from __future__ import annotations

import os
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import count
from pathlib import Path

from ...model import MAX_ID_LENGTH, MAX_ORDER_SIZE, Box, InputError, Pallet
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
    has_skus: bool = field(default=False, compare=False)  # else any SKU was made from a row's id
    # For each box, a number that rises through the file: the rows of orders may be interleaved.
    rows: tuple[int, ...] = field(default=(), compare=False, repr=False)


def read_order(
    path: str | os.PathLike[str], dialect: Dialect = Dialect(), *, pallet: Pallet | None = None
) -> Order:
    """Read a CSV, TSV, xlsx or JSON file that holds one order.

    Raises InputError with every fault in the file, one to a line. With a `pallet`, there is a
    warning for figures that make no sense on it.
    """
    orders = read_orders(path, dialect, pallet=pallet)
    if len(orders) > 1:
        names = ", ".join(quoted(order.name) for order in orders[:5])
        raise InputError(f"{path}: holds {len(orders)} orders ({names}), where one is needed")
    return orders[0]


def read_orders(
    path: str | os.PathLike[str],
    dialect: Dialect = Dialect(),
    *,
    pallet: Pallet | None = None,
    order_ids: bool = False,
) -> list[Order]:
    """Read every order in a file, or raise InputError with the faults of all.

    With `order_ids`, each box's `order_id` is what the file calls its order.
    """
    found = scan_orders(path, dialect, pallet=pallet, order_ids=order_ids)
    outcomes = [outcome for _, outcome in found]
    if errors := [str(outcome) for outcome in outcomes if isinstance(outcome, InputError)]:
        raise InputError("\n".join(errors))
    return [outcome for outcome in outcomes if isinstance(outcome, Order)]


def scan_orders(
    path: str | os.PathLike[str],
    dialect: Dialect = Dialect(),
    *,
    pallet: Pallet | None = None,
    order_ids: bool = False,
) -> Iterator[tuple[str, Order | InputError]]:
    """Each order's name, with the order or what is wrong with it: one bad order hides no other."""
    path = Path(path)
    of_file = Findings(str(path))
    try:
        tables = _with_boxes(read_tables(path, dialect, of_file), dialect, of_file)
        if of_file.error:
            raise of_file.error
    except InputError as error:
        yield path.stem, error
        return
    room, unsaid, rows = MAX_BOXES_IN_FILE, of_file.warnings, count()
    for table in tables:
        title = table.name if len(tables) > 1 or table.keyed else ""
        findings = Findings(str(path))
        try:
            orders = _table_orders(table, dialect, pallet, room, rows, findings)
        except InputError as error:
            yield title or path.stem, error
            continue
        unsaid += findings.warnings
        for number, order in orders.items():
            name = (number if len(orders) > 1 else "") or title or path.stem
            if isinstance(order, InputError):
                yield name, order
                continue
            boxes = order.boxes
            if order_ids and (order_id := (number or title)[:MAX_ID_LENGTH]):
                boxes = tuple(replace(box, order_id=order_id) for box in boxes)
            room -= len(boxes)
            yield name, replace(order, name=name, boxes=boxes, warnings=unsaid)
            unsaid = ()


def _with_boxes(tables: list[Table], dialect: Dialect, findings: Findings) -> list[Table]:
    """Pass over a workbook's cover and notes."""
    kept = [
        table for table in tables if table.keyed or not table.rows or has_header(table, dialect)
    ]
    if not tables:
        raise findings.refusal("is empty")
    for table in tables if kept else ():
        if not any(table is other for other in kept):
            findings.warn(f"{quoted(table.name)} has no length, width or height, and is not read")
    return kept or tables[:1]


def _table_orders(
    table: Table,
    dialect: Dialect,
    pallet: Pallet | None,
    room: int,
    rows: Iterator[int],
    findings: Findings,
) -> dict[str, Order | InputError]:
    """Orders or faults by order number, which is empty unless a column gives it."""
    if table.doubt:
        findings.warn(table.doubt)
    records = Records(table, ("quantity", "order"), dialect, findings)
    if findings.error:
        for _ in _lines(records, room, findings):  # the rows' faults are told with the header's
            pass
        raise findings.error
    of_order: dict[str, Findings] = defaultdict(lambda: Findings(findings.source))
    lines: dict[str, list[Line]] = defaultdict(list)
    rows_of: dict[str, list[int]] = defaultdict(list)
    for numbers, line in _lines(records, min(room, MAX_ORDER_SIZE), findings):
        findings.pass_faults(*(of_order[number] for number in numbers))
        if line:
            lines[numbers[0]].append(line)
            rows_of[numbers[0]] += [next(rows)] * line.quantity
    numbered = [number for number, told in of_order.items() if number in lines or told.error]
    if not numbered:
        raise findings.refusal("holds no boxes", quoted(table.name) if table.name else "")
    for line in lines.get("", ()) if len(numbered) > 1 else ():
        cause = "the order's number is missing, so the row is in no order's plan"
        of_order[""].fault(cause, records.place(line.row, "order"))
    orders: dict[str, Order | InputError] = {}
    for number in numbered:
        boxes = name_boxes(lines[number], records, of_order[number])
        order = Order(
            name=number, boxes=boxes, has_skus="sku" in records.columns, rows=tuple(rows_of[number])
        )
        orders[number] = of_order[number].error or order
    sound = [line for number in numbered if not of_order[number].error for line in lines[number]]
    warn_of_odd_values(sound, records, pallet, findings)
    return orders


def _lines(
    records: Records, room: int, findings: Findings
) -> Iterator[tuple[list[str], Line | None]]:
    """For each row, the orders that it may belong to, and its boxes if it gives any."""
    for row in records.rows():
        numbers = [records.text(row, "order")]
        if surplus := records.surplus(row):
            # The cell that was split may lie before the order's number, or after it.
            if "order" in records.columns and records.columns["order"].index:
                numbers.append(records.text(Row(row.place, row.cells[surplus:]), "order"))
            yield numbers, None
            continue
        values, quantity = records.box_values(row), _quantity(records, row, findings)
        if quantity > room:
            limits = f"{MAX_ORDER_SIZE:,} boxes to a table, {MAX_BOXES_IN_FILE:,} to a file"
            cause, place = f"passes the limit of {limits}", records.place(row, "quantity")
            if quantity <= MAX_ORDER_SIZE:  # no one row is to blame
                raise findings.refusal(cause, place)
            findings.fault(cause, place)
            quantity = 0
        room -= quantity
        yield numbers, Line(row, values, quantity) if quantity else None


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
