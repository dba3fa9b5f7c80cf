"""CSV and TSV."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from ..dialect import Dialect
from ..findings import Findings
from ..headings import fields_of, missing_sizes, read_headings
from .aligned import read_aligned
from .table import MAX_ROWS, TOO_LONG, Row, Table

_CUSTOMARY_DECIMAL = {",": ".", ";": ",", "\t": ".", "|": ".", "，": "."}
_DECLARED = re.compile(r'\s*?"?sep=([^\r\n])"?[,;\t ]*(?=[\r\n])', re.IGNORECASE)
_END = "\ufeff"  # decoding took these out; if it ends up inside a cell, a quote was left open


def read_delimited(text: str, dialect: Dialect, findings: Findings) -> Table:
    if declared := _DECLARED.match(text):
        delimiter, text = declared[1], text[declared.end() :]
    else:
        merits = {each: _merit(text[:50_000], each, dialect) for each in _CUSTOMARY_DECIMAL}
        delimiter = max(merits, key=merits.__getitem__)
        has_sizes, headings, _ = merits[delimiter]
        if not has_sizes and headings < 2 and (table := read_aligned(text, dialect, findings)):
            return table
    rows = list(islice(_rows(text, delimiter, findings), MAX_ROWS + 1))
    if len(rows) > MAX_ROWS:
        raise findings.refusal(TOO_LONG)
    return Table(rows=rows, decimal=_CUSTOMARY_DECIMAL.get(delimiter, ""))


def _merit(text: str, delimiter: str, dialect: Dialect) -> tuple[bool, int, int]:
    """Of the best header that this delimiter finds: has it the sizes, its names, and its words."""
    best = (False, 0, 0)
    for row in islice(csv.reader(io.StringIO(text, newline=""), delimiter=delimiter), 60):
        if len(row) > 1:
            cells = [cell.strip() for cell in row[:60]]
            headings = read_headings(cells, dialect)
            has_sizes = not missing_sizes(fields_of(headings))
            wordy = sum(cell[:1].isalpha() for cell in cells)
            best = max(best, (has_sizes, len(headings) - headings.count(None), wordy))
    return best


def _rows(text: str, delimiter: str, findings: Findings) -> Iterator[Row]:
    lines = io.StringIO(f"{text}\n{_END}", newline="")
    line = 1
    try:
        reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
        for cells in reader:
            place, spans_lines, line = f"line {line}", reader.line_num > line, reader.line_num + 1
            if cells == [_END]:
                return
            if cells and (_END in cells[-1] or (spans_lines and _swallows_a_row(cells, delimiter))):
                raise findings.refusal('a quote (") opens here and is not closed', place)
            if any(stripped := [cell.strip() for cell in cells]):
                yield Row(place, list(stripped))
    except (csv.Error, ValueError) as error:
        cause = f'cannot be split into cells ({error}); is a quote (") left open?'
        raise findings.refusal(cause, f"line {line}") from None


def _swallows_a_row(cells: list[str], delimiter: str) -> bool:
    """Two stray quotes make one cell of all the rows between them."""
    sizes = re.compile(rf"\d ?{re.escape(delimiter)} ?[\d.]{{1,9}} ?{re.escape(delimiter)} ?\d")
    return any(len(cell.splitlines()) > 1 and sizes.search(cell) for cell in cells)
