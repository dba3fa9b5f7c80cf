"""What each cell of a header row stands for, given its neighbours and what the user has said."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence

from .columns import SIZES, Heading, read_heading, squeezed, unit_in, units_of, words
from .dialect import IGNORE, Dialect
from .findings import quoted

GIVEN = -1  # the rank of a column that the user names

_BREAK = re.compile(r"[\s_./:-]+|(?<=[a-z])(?=[A-Z])")
_NOT_THE_BOX = {"pallet", "inner", "inside", "internal", "innen", "net", "min", "max", "total"}


def read_headings(names: Sequence[str], dialect: Dialect) -> list[Heading | None]:
    headings = [_given(name, dialect) or read_heading(name) for name in names]
    if not missing_sizes(fields_of(headings)):
        return headings
    # Any prefix will do if it is the only one that the sizes share, as in `wms_length`.
    by_prefix: dict[str, list[Heading | None]] = defaultdict(headings.copy)
    for index, name in enumerate(names):
        for prefix, heading in () if headings[index] else _after_prefixes(name):
            by_prefix[prefix][index] = heading
    whole = [
        read
        for read in by_prefix.values()
        if len(fields_of(read) - fields_of(headings)) >= 3 and not missing_sizes(fields_of(read))
    ]
    return whole[0] if len(whole) == 1 else headings


def fields_of(headings: Sequence[Heading | None]) -> set[str]:
    return {heading.field for heading in headings if heading}


def missing_sizes(fields: Collection[str]) -> list[str]:
    missing = [size for size in SIZES if size not in fields]
    stood_in = ("size" in fields and len(missing) == 3) or ("depth" in fields and len(missing) == 1)
    return [] if stood_in else missing


def column_flag(name: str, header: str) -> str:
    """The flag that names a column, for a message."""
    pair = f"{name}={header}"
    return f"--column {pair if re.fullmatch(r'[A-Za-z0-9_=.-]{1,60}', pair) else repr(pair[:120])}"


def unmatched(headings: Sequence[Heading | None], dialect: Dialect) -> Iterator[str]:
    """Why each `--column` that names nothing in this row cannot be obeyed."""
    found = {heading.field for heading in headings if heading and heading.rank == GIVEN}
    for name, header in dialect.named_columns:
        if _meaning(name).field not in {*found, IGNORE}:
            yield f"--column {name}: no column is headed {quoted(header)}"


def _given(text: str, dialect: Dialect) -> Heading | None:
    for name, header in dialect.named_columns:
        if (squeezed(header) or header) == (squeezed(text) or text):
            meaning = _meaning(name)
            unit = meaning.unit or (unit_in(text) if units_of(meaning.field) else "")
            return Heading(meaning.field, GIVEN, unit)
    return None


def _meaning(name: str) -> Heading:
    return Heading("order", 0) if name == "order" else read_heading(name) or Heading(IGNORE, 0)


def _after_prefixes(name: str) -> Iterator[tuple[str, Heading]]:
    for gap in _BREAK.finditer(name[:100]):
        prefix, heading = name[: gap.start()], read_heading(name[gap.end() :])
        if heading and _NOT_THE_BOX.isdisjoint(words(prefix)):
            yield squeezed(prefix), heading
