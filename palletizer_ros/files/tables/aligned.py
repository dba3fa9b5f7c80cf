"""Columns that are lined up with spaces, as in a printed report."""

from __future__ import annotations

import re

from ..dialect import Dialect
from ..findings import Findings
from ..headings import fields_of, missing_sizes, read_headings
from .table import MAX_COLUMNS, MAX_ROWS, TOO_LONG, Cell, Row, Table

_PHRASE = re.compile(r"\S+(?: \S+)*")  # ends at two spaces, or a tab
_WORD = re.compile(r"\S+(?: [(\[]\S+[)\]])?")  # with its unit
_SEARCHED = 60  # lines

_Cells = list[re.Match[str]]


def read_aligned(text: str, dialect: Dialect, findings: Findings) -> Table | None:
    """None if no line near the top is such a header."""
    lines = re.split(r"\r\n?|\n", text.expandtabs())
    found = _header(lines[:_SEARCHED], dialect)
    if found is None:
        return None
    start, header = found
    rows = []
    for index, line in enumerate(lines):
        if not line.strip():
            continue
        place = f"line {index + 1}"
        cells: list[Cell] | None
        if index < start:
            cells = list(line.split())
        elif line.lstrip().startswith(("# ", "## ")) and len(_PHRASE.findall(line)) < len(header):
            cells = [line.strip()]
        else:
            cells = _split(line, header) if line.strip("-–—=_ ") else ["-"]
        if cells is None:
            raise findings.refusal("does not line up with the header; save it as CSV", place)
        rows.append(Row(place, cells))
        if len(rows) > MAX_ROWS:
            raise findings.refusal(TOO_LONG)
    return Table(rows=rows, decimal=".")


def _header(lines: list[str], dialect: Dialect) -> tuple[int, _Cells] | None:
    for pattern in (_PHRASE, _WORD):
        for index, line in enumerate(lines):
            cells = list(pattern.finditer(line))[:MAX_COLUMNS]
            fields = fields_of(read_headings([cell[0] for cell in cells], dialect))
            is_prose = pattern is _WORD and ("size" in fields or line.startswith("#"))
            if len(cells) > 1 and not is_prose and not missing_sizes(fields):
                return index, cells
    return None


def _split(line: str, header: _Cells) -> list[Cell] | None:
    """A full row is read in order. In one with empty cells, each must lie under one heading."""
    phrases = list(_PHRASE.finditer(line))
    if len(phrases) == len(header):
        return [phrase[0] for phrase in phrases]
    under = [
        [n for n, name in enumerate(header) if name.start() < p.end() and p.start() < name.end()]
        for p in phrases
    ]
    if all(len(columns) == 1 for columns in under):
        cells = {columns[0]: phrase[0] for columns, phrase in zip(under, phrases, strict=True)}
        if len(cells) == len(phrases):
            return [cells.get(column, "") for column in range(len(header))]
    single = _WORD.findall(line)
    return single if len(single) == len(header) else None
