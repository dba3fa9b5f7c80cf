"""The tables in a file. Its content decides the format, since suffixes often mislead."""

from __future__ import annotations

from pathlib import Path

from ..dialect import Dialect
from ..findings import Findings
from .delimited import read_delimited
from .json_tables import json_tables
from .table import Table
from .text import decode, is_json, load, parse_json
from .workbook import read_workbook

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def read_tables(path: Path, dialect: Dialect, findings: Findings) -> list[Table]:
    content = load(path, findings)
    if content.startswith(_OLD_EXCEL):
        raise findings.refusal("is an old (.xls) or password-protected workbook; save it as .xlsx")
    if content.startswith(_ZIP):
        return read_workbook(content, findings)
    text = decode(content, dialect.encoding, findings)
    if is_json(text) or path.suffix.lower() == ".json":
        return json_tables(parse_json(text, findings), findings)
    return [read_delimited(text, dialect, findings)]
