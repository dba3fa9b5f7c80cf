"""The rows of a table that stand for boxes, and the values in their cells."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Collection, Iterator
from functools import lru_cache
from typing import Any

from ...model import MAX_ID_LENGTH, Box, InputError
from ...model.box import EDGES
from ..columns import (
    BLANKS,
    EDGE_MARKS,
    MARKS,
    RANKS,
    RULES,
    SIZES,
    answer_of,
    folded,
    read_heading,
    units_of,
)
from ..dialect import IGNORE, Dialect
from ..findings import Findings, quoted
from ..headings import column_flag
from ..tables.table import Cell, Row, Table, Unusable, as_text
from .edges import edges_in, edges_marked
from .header import find_header
from .numbers import decimal_marks, read_number

BOX_FIELDS = ("id", "sku", "weight", "max_load", *RULES)

_NO_LIMIT = {"unlimited", "no limit", "∞"}
_TOTAL = re.compile(
    r"(?:grand |sub-? ?)?(?:totals?|totale|totaal|sum|summe|gesamt|итого|всего)(?:[ :(].*)?"
    r"|[合总總小] *[计計].*"
)
_TIMES = re.compile(r"[x×*]", re.IGNORECASE)


class Records:
    """Reads cells by field. A bad cell is reported to `findings`, and reads as None."""

    def __init__(
        self, table: Table, fields: Collection[str], dialect: Dialect, findings: Findings
    ) -> None:
        self._header = find_header(table, {*BOX_FIELDS, *fields}, dialect, findings)
        self._table, self._findings = table, findings
        self.columns = self._header.columns
        self._numeric = [field for field in self.columns if units_of(field) or field == "quantity"]
        cells = (self._cell(row, field) for row in self._header.body for field in self._numeric)
        written = {cell for cell in cells if isinstance(cell, str)}
        texts = (part for cell in written for part in _TIMES.split(cell))
        named = {"point": {"."}, "comma": {","}}.get(dialect.decimal or "")
        self._marks = named or decimal_marks(texts)
        self._mark_is_given = bool(named)
        self._sizes_read = self.columns.keys() & {*SIZES, "size"}
        self._ranks = [field for field in RANKS if field in self.columns]
        self._edge_fields = [f for f in ("upright_edges", *EDGE_MARKS) if f in self.columns]
        self._width = 1 + max(n for n, name in enumerate(self._header.row.cells) if name != "")
        # Orders repeat their cells.
        self._measure = lru_cache(maxsize=16384, typed=True)(self._read_measure)

    def rows(self) -> Iterator[Row]:
        """All but comments, repeats of the header, and totals."""
        sums: dict[str, float] = defaultdict(float)
        for row in self._header.body:
            numbers = self._numbers(row)
            if not self._table.keyed and (
                row.cells == self._header.row.cells or self._is_remark(row, numbers, sums)
            ):
                continue
            for field, value in numbers.items():
                sums[field] += value
            yield row

    def surplus(self, row: Row) -> int:
        """By how many cells a row runs past the header. Any is a fault, and the row unreadable."""
        stray = [i for i in range(self._width, len(row.cells)) if row.cells[i] != ""]
        if not stray:
            return 0
        cause = f"{quoted(as_text(row.cells[stray[0]]))} is under no heading"
        hint = "does a cell hold a comma without being in quotes?"
        self._findings.fault(f"{cause}; {hint}", f"{row.place}, column {stray[0] + 1}")
        return stray[-1] + 1 - self._width

    def place(self, row: Row, field: str) -> str:
        column = self.columns.get(field) or (self.columns.get("size") if field in SIZES else None)
        return f"{row.place}, {column.label}" if column else row.place

    def text(self, row: Row, field: str) -> str:
        cell = self._cell(row, field)
        if isinstance(cell, Unusable):
            self._findings.fault(f"holds {cell}", self.place(row, field))
            return ""
        return as_text(cell)

    def is_blank(self, row: Row, field: str) -> bool:
        return folded(as_text(self._cell(row, field))) in BLANKS

    def number(self, row: Row, field: str) -> float | None:
        """In mm or kg."""
        try:
            return self._measure(self._cell(row, field), field)
        except InputError as error:
            self._findings.fault(str(error), self.place(row, field))
            return None

    def box_values(self, row: Row) -> dict[str, Any] | None:
        """`Box`'s arguments, each judged alone so that every fault of a row is found."""
        values: dict[str, Any] = {"id": self.text(row, "id"), "sku": self.text(row, "sku")}
        values |= self._sizes(row)
        if not self.is_blank(row, "weight"):
            values["weight"] = self.number(row, "weight")
        limit = folded(as_text(self._cell(row, "max_load")))
        if limit not in BLANKS and limit not in _NO_LIMIT:
            values["max_load"] = self.number(row, "max_load")
        marks = {field: self._mark(row, field) for field in MARKS if field in self.columns}
        if marks.pop("unstackable", False):
            marks["stackable"] = False
        values |= marks
        for field in self._ranks:
            if not self.is_blank(row, field):
                values[field] = self._rank(row, field)
        if self._edge_fields:
            values["upright_edges"] = self._upright_edges(row, values)
        is_sound = True
        for field, value in values.items():
            is_plain_name = isinstance(value, str) and len(value) <= MAX_ID_LENGTH
            if value is not None and not is_plain_name and (cause := _objection(field, value)):
                self._findings.fault(cause, self.place(row, field))
                is_sound = False
        return values if is_sound and None not in values.values() else None

    def _rank(self, row: Row, field: str) -> float | None:
        """Such a column may hold a town or a letter, and mean something else."""
        try:
            return self._measure(self._cell(row, field), field)
        except InputError as error:
            header = as_text(self._header.row.cells[self.columns[field].index])
            hint = f"{field} is a whole number, or give {column_flag(IGNORE, header)}"
            self._findings.fault(f"{error}; {hint}", self.place(row, field))
            return None

    def _upright_edges(self, row: Row, values: dict[str, Any]) -> str | None:
        """What all the columns about it allow; empty if the row says nothing."""
        length, width = values["length"] or 0, values["width"] or 0
        said = [field for field in self._edge_fields if not self.is_blank(row, field)]
        marks = {
            field: self._mark(row, field) if field in said else None
            for field in self._edge_fields
            if field in EDGE_MARKS
        }
        if any(marks.get(field, False) is None for field in said):
            return None
        letters = edges_marked(marks, length, width)
        try:
            if "upright_edges" in said:
                letters &= edges_in(self.text(row, "upright_edges"), length, width)
            if not letters:
                raise InputError("no edge may point up, so the box cannot stand")
            if values.get("upright") and "h" not in letters:
                raise InputError("the height may not point up, but the box is marked upright")
        except InputError as error:
            self._findings.fault(str(error), self.place(row, (said or self._edge_fields)[0]))
            return None
        if not said and len(letters) == len(EDGES):
            return ""
        return "".join(letter for letter in EDGES if letter in letters)

    def _mark(self, row: Row, field: str) -> bool | None:
        """Yes or no. The mark's own name, such as FRAGILE, is a yes."""
        text = self.text(row, field)
        if folded(text) in BLANKS:
            return field == "stackable"
        if (answer := answer_of(text)) is not None:
            return answer
        named = heading.field if (heading := read_heading(text)) else ""
        if named == field or {named, field} == {"stackable", "unstackable"}:
            return named == field
        self._findings.fault(
            f"{quoted(folded(text))} is neither yes nor no", self.place(row, field)
        )
        return None

    def _cell(self, row: Row, field: str) -> Cell:
        column = self.columns.get(field)
        return row.cells[column.index] if column and column.index < len(row.cells) else ""

    def _sizes(self, row: Row) -> dict[str, float | None]:
        if "size" not in self.columns:
            return {field: self.number(row, field) for field in SIZES}
        text = self.text(row, "size")
        try:
            if len(parts := _TIMES.split(text)) != 3:
                raise InputError(f"{quoted(text)} is not length x width x height")
            unit = read_number(parts[2])[1]  # in 40x30x20 cm it is meant for all three
            edges = [part if read_number(part)[1] else part + unit for part in parts]
            return {f: self._measure(e, "size") for f, e in zip(SIZES, edges, strict=True)}
        except InputError as error:
            self._findings.fault(str(error), self.place(row, "size"))
            return dict.fromkeys(SIZES)

    def _read_measure(self, cell: Cell, field: str) -> float:
        if isinstance(cell, Unusable):
            raise InputError(f"holds {cell}")
        if cell == "":
            raise InputError(f"{field} is missing")
        values, unit = read_number(cell) if isinstance(cell, str) else ({".": cell, ",": cell}, "")
        units, declared = units_of(field), self.columns[field].unit
        shown = quoted(as_text(cell))
        if not values or not all(map(math.isfinite, values.values())):
            raise InputError(f"{shown} is not a number")
        if unit and unit not in units:
            known = f" in {', '.join(units)}" if units else ""
            raise InputError(f"{shown} is not a number{known}")
        if unit and declared and unit != declared and {unit, declared} != {"ft", "in"}:
            raise InputError(f"{shown} is in {unit}, but its column is in {declared}")
        scale = units.get(unit or declared, 1.0)
        # Thousandths of a millimetre, a gram or a box are not what anyone means by 1.200.
        fine = field == "quantity" or scale == 0.001 or (scale == 1 and "mm" in units)
        value = self._pick(values, shown, fine=fine)
        return value if scale == 1 else round(value * scale, 9)

    def _pick(self, values: dict[str, float], shown: str, *, fine: bool) -> float:
        """Choose between the readings of a number with a point and with a comma."""
        if self._mark_is_given and not self._marks & values.keys():
            raise InputError(f"{shown} does not have the decimal mark that --decimal names")
        if len(set(values.values())) == 1:
            return next(iter(values.values()))
        if len(self._marks) == 1:
            return values[next(iter(self._marks))]
        written = "," if "," in shown else "."
        whole = min(values.values()).is_integer() and min(values.values()) > 9  # 400.000
        if not self._marks and written == self._table.decimal and (whole or not fine):
            return values[written]
        low, high = sorted(values.values())
        raise InputError(f"{shown} may be {low:g} or {high:g}; give --decimal point or comma")

    def _is_remark(self, row: Row, numbers: dict[str, float], sums: dict[str, float]) -> bool:
        """Whether a row is a comment, a ruled line, or a total; `sums` are of the rows above."""
        if self._sizes_read <= numbers.keys() and not any(
            math.isclose(numbers[field], sums[field], rel_tol=1e-3) for field in self._sizes_read
        ):
            return False  # the usual row, judged quickly
        words = [folded(cell) for cell in row.cells if isinstance(cell, str) and cell]
        if not numbers and words and words[0].startswith(("# ", "## ")):
            return True
        if not any(as_text(cell).strip("-–—=_ ") for cell in row.cells):  # a ruled line
            return True
        sizes = self._sizes_read
        sized = {field for field in sizes if re.search(r"\d", as_text(self._cell(row, field)))}
        summed = {f for f, value in numbers.items() if math.isclose(value, sums[f], rel_tol=1e-3)}
        if any(_TOTAL.fullmatch(word) for word in words):
            return not sized or sized <= summed  # else it is a box: Total is also a brand
        unnamed = self.is_blank(row, "id") and self.is_blank(row, "sku")
        return unnamed and not sized and bool(summed)

    def _numbers(self, row: Row) -> dict[str, float]:
        numbers = {}
        for field in self._numeric:
            if (cell := self._cell(row, field)) == "":
                continue
            try:
                numbers[field] = self._measure(cell, field)
            except InputError:
                continue
        return numbers


@lru_cache(maxsize=16384)  # orders repeat their values
def _objection(field: str, value: Any) -> str | None:
    try:
        Box(**{"id": "any", "length": 1, "width": 1, "height": 1, field: value})
    except InputError as error:
        return str(error)
    return None
