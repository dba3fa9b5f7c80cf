"""Excel workbooks."""

from __future__ import annotations

import io
import warnings
import zipfile
from collections.abc import Iterator
from itertools import islice
from typing import Any

from ...model import InputError
from ..findings import Findings
from .table import MAX_COLUMNS, MAX_ROWS, TOO_LONG, Row, Table, Unusable, as_cell

MAX_UNPACKED = 100_000_000  # bytes
_LAST_ROW = 1_048_576  # Excel's own limit

_UNCALCULATED = Unusable("a formula with no saved result; open the workbook and save it again")


def read_workbook(content: bytes, findings: Findings) -> list[Table]:
    """One table for each visible sheet that is not empty."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED:
                raise findings.refusal(
                    f"unpacks to more than the limit of {MAX_UNPACKED // 10**6} MB"
                )
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            return list(_tables(content, findings))
    except InputError:
        raise
    except Exception as error:  # a damaged workbook fails in zipfile, XML or openpyxl, in any way
        raise findings.refusal(f"cannot be read as an xlsx workbook: {error}") from error


def _tables(content: bytes, findings: Findings) -> Iterator[Table]:
    from openpyxl import load_workbook

    results = load_workbook(io.BytesIO(content), read_only=True, data_only=True)
    formulas = load_workbook(io.BytesIO(content), read_only=True)
    for sheet, source in zip(results.worksheets, formulas.worksheets, strict=True):
        if sheet.sheet_state != "visible":
            findings.warn(f"the hidden sheet {sheet.title!r} is not read")
            continue
        rows = list(islice(_rows(sheet, source), MAX_ROWS + 1))
        if len(rows) > MAX_ROWS:
            raise findings.refusal(TOO_LONG, f"sheet {sheet.title!r}")
        if rows:
            yield Table(rows=rows, name=sheet.title)


def _rows(sheet: Any, source: Any) -> Iterator[Row]:
    sheet.reset_dimensions()  # some programs declare too small a range, which would hide rows
    source.reset_dimensions()
    pairs = zip(sheet.iter_rows(), source.iter_rows(values_only=True), strict=True)
    for number, (results, written) in enumerate(islice(pairs, _LAST_ROW), start=1):
        cells = [
            _UNCALCULATED if _has_no_result(result, formula) else as_cell(result.value)
            for result, formula in islice(zip(results, written, strict=True), MAX_COLUMNS)
        ]
        if any(cell != "" for cell in cells):
            yield Row(f"sheet {sheet.title!r}, row {number}", cells)


def _has_no_result(result: Any, formula: Any) -> bool:
    # A formula whose saved result is empty text has the type "str".
    return result.value is None and formula is not None and result.data_type == "n"
