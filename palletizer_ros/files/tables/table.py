"""Rows of cells, whichever kind of file they came from."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple

from ...model import MAX_ORDER_SIZE

MAX_ROWS = MAX_ORDER_SIZE + 1000  # that are not empty; titles and totals need some
MAX_COLUMNS = 500
TOO_LONG = f"has more rows than the limit of {MAX_ORDER_SIZE:,} boxes"


class Unusable(str):
    """Stands for a cell that has no value to read, and says why."""


Cell = str | float  # a float comes from a format that has real numbers


class Row(NamedTuple):
    place: str  # such as "line 7"
    cells: list[Cell]


@dataclass(frozen=True, kw_only=True)
class Table:
    rows: list[Row]
    name: str = ""  # of a sheet or an order, where the file has several
    decimal: str = ""  # the mark that is customary in this kind of file, if one is
    doubt: str = ""  # a warning about this table alone
    keyed: bool = False  # the columns are JSON keys, so they have no numbers


def as_cell(value: Any) -> Cell:
    """From a workbook or JSON."""
    if value is None:
        return ""
    if isinstance(value, float):
        return value
    return value if isinstance(value, Unusable) else str(value).strip()


def as_text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.15g}"
