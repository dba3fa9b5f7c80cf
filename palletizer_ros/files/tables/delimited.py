"""CSV and TSV."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from ..columns import read_heading
from ..findings import Findings
from .table import MAX_ROWS, TOO_LONG, Row, Table

_CUSTOMARY_DECIMAL = {",": ".", ";": ",", "\t": ".", "|": ".", "，": "."}
_DECLARED = re.compile(r'\s*?"?sep=([^\r\n])"?[,;\t ]*(?=[\r\n])', re.IGNORECASE)
_END = "\ufeff"  # decoding took these out; if it ends up inside a cell, a quote was left open


def read_delimited(text: str, findings: Findings) -> Table:
    if declared := _DECLARED.match(text):
        delimiter, text = declared[1], text[declared.end() :]
    else:
        delimiter = max(_CUSTOMARY_DECIMAL, key=lambda each: _headings(text[:50_000], each))
    rows = list(islice(_rows(text, delimiter, findings), MAX_ROWS + 1))
    if len(rows) > MAX_ROWS:
        raise findings.refusal(TOO_LONG)
    return Table(rows=rows, decimal=_CUSTOMARY_DECIMAL.get(delimiter, ""))


def _headings(text: str, delimiter: str) -> int:
    """The most column names that this delimiter finds in one of the first lines."""
    rows = islice(csv.reader(io.StringIO(text, newline=""), delimiter=delimiter), 60)
    named = ([cell for cell in row[:60] if not cell.isdigit()] for row in rows if len(row) > 1)
    return max((sum(read_heading(cell) is not None for cell in row) for row in named), default=0)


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
