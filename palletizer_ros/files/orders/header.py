"""Find a table's header, and settle what each column holds and in which unit."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from ..columns import DECISIVE, LENGTHS, SIZES, Heading, folded, unit_named, units_of
from ..dialect import IGNORE, Dialect
from ..findings import Findings, quoted
from ..headings import GIVEN, column_flag, fields_of, missing_sizes, read_headings, unmatched
from ..tables.table import MAX_COLUMNS, Row, Table, as_text
from .numbers import read_number
from .unread import suspicion

_SEARCHED = 50  # rows


@dataclass(frozen=True)
class Column:
    index: int
    label: str  # for messages
    unit: str = ""  # empty: neither the header nor the user names one


@dataclass(frozen=True)
class Header:
    row: Row
    columns: dict[str, Column]  # by field
    body: list[Row]


def has_header(table: Table, dialect: Dialect) -> bool:
    return any(_fields(row, dialect) & {*SIZES, "size"} for row in table.rows[:_SEARCHED])


def find_header(
    table: Table, wanted: Collection[str], dialect: Dialect, findings: Findings
) -> Header:
    """Read the columns named in `wanted`, of which the sizes must be there."""
    if not table.rows:
        raise findings.refusal("holds no boxes")
    start = _header_index(table.rows[: 1 if table.keyed else _SEARCHED], dialect, findings)
    row, body = table.rows[start], table.rows[start + 1 :]
    for title in table.rows[:start]:
        if sum(bool(read_number(as_text(cell))[0]) for cell in title.cells) >= 3:
            findings.fault(
                f"looks like a box, but comes before the header on {row.place}", title.place
            )
    names = [as_text(cell) for cell in row.cells[:MAX_COLUMNS]]
    labels = [
        f"key {quoted(name)}" if table.keyed else f"column {index + 1} ({name[:40]!r})"
        for index, name in enumerate(names)
    ]
    read = read_headings(names, dialect)
    for cause in unmatched(read, dialect):
        findings.fault(cause, row.place)
    headings = _choose(read, names, labels, wanted, row, findings)
    below = _units_row(body[0], headings) if body and not table.keyed else None
    columns = {}
    for field, (index, heading) in headings.items():
        given = dialect.length_unit if field in LENGTHS else dialect.weight_unit
        said = [heading.unit, (below or {}).get(index, ""), given or ""] if units_of(field) else []
        unit = _one_unit(field, said, f"{row.place}, {labels[index]}".lstrip(", "), findings)
        columns[field] = Column(index, labels[index], unit)
    _check_unnamed_units(columns, row, findings)
    body = body if below is None else body[1:]
    header = Header(row, columns, body)
    _tell_unread(header, read, labels, "quantity" in wanted, findings)
    return header


def _tell_unread(
    header: Header,
    read: list[Heading | None],
    labels: list[str],
    is_order: bool,
    findings: Findings,
) -> None:
    """A column that could change the plan is a fault, and any other gets a warning."""
    names = [as_text(cell) for cell in header.row.cells]
    used = {column.index for column in header.columns.values()}
    in_use = {field: names[column.index] for field, column in header.columns.items()}
    settled = {heading.field for heading in read if heading and heading.rank == GIVEN}
    if not is_order:  # in a table of positions, each row is one box that lies as it is given
        settled |= {"quantity", "upright"}
    body = [row.cells for row in header.body if row.cells != header.row.cells]
    unread = []
    for index, heading in enumerate(read):
        if index in used or (heading and heading.field == IGNORE):
            continue
        name = names[index]
        cells = {as_text(row[index]) for row in body if index < len(row)} - {""}
        field = None if heading else suspicion(name, cells if is_order else ["?"], in_use)
        if field and cells and field not in settled:
            ways = f"{column_flag(field, name)}, or {column_flag(IGNORE, name)}"
            cause = f"is not read, but could change the plan; say what it holds, as in {ways}"
            findings.fault(cause, f"{header.row.place}, {labels[index]}".lstrip(", "))
        elif cells:
            unread.append(quoted(name) if name else f"column {index + 1}")
    if unread:
        findings.warn(f"columns that are not read: {', '.join(unread)}", header.row.place)


def _fields(row: Row, dialect: Dialect) -> set[str]:
    return fields_of(read_headings([as_text(cell) for cell in row.cells[:MAX_COLUMNS]], dialect))


def _header_index(rows: Sequence[Row], dialect: Dialect, findings: Findings) -> int:
    found = []
    for index, row in enumerate(rows):
        found.append(_fields(row, dialect))
        if not missing_sizes(found[-1]) and "size" not in found[-1]:
            return index
    best = max(range(len(rows)), key=lambda i: (not missing_sizes(found[i]), len(found[i])))
    if not (missing := missing_sizes(found[best])):
        return best
    if len(found[best]) < 2:  # one letter of a box's name is no header
        best, missing = max(range(len(rows)), key=lambda i: len(rows[i].cells) >= 3), list(SIZES)
    seen = ", ".join(quoted(as_text(cell)) for cell in rows[best].cells[:12])
    cause = f"no column is named {' or '.join(missing)}; found {seen}"
    hint = f"A header must name length, width and height, or give --column {missing[0]}=HEADER"
    raise findings.refusal(f"{cause}. {hint}", rows[best].place)


def _choose(
    headings: list[Heading | None],
    names: list[str],
    labels: list[str],
    wanted: Collection[str],
    row: Row,
    findings: Findings,
) -> dict[str, tuple[int, Heading]]:
    """One column for each field."""
    read = [(index, heading) for index, heading in enumerate(headings) if heading]
    if any(heading.field == "size" and heading.rank == GIVEN for _, heading in read):
        read = [(index, heading) for index, heading in read if heading.field not in SIZES]
    missing = [size for size in SIZES if all(heading.field != size for _, heading in read)]
    stand_ins = {"depth": missing[0]} if len(missing) == 1 else {"size": "size"} if missing else {}
    chosen: dict[str, tuple[int, Heading]] = {}
    for index, heading in sorted(read, key=lambda pair: pair[1].rank):
        field = stand_ins.get(heading.field, heading.field)
        if field not in {*wanted, *SIZES, *stand_ins.values()}:
            continue
        if field not in chosen:
            chosen[field] = (index, heading)
            continue
        first, rank = chosen[field][0], chosen[field][1].rank
        if heading.rank == GIVEN or (rank != GIVEN and (heading.rank == 0 or field in DECISIVE)):
            both = f"{labels[first]} and {labels[index]} both mean {field}"
            hint = f"remove one, or choose with {column_flag(field, names[first])}"
            findings.fault(f"{both}; {hint}", row.place)
    return chosen


def _units_row(row: Row, headings: dict[str, tuple[int, Heading]]) -> dict[int, str] | None:
    """The units by column, if this row holds units where the numbers should be."""
    cells = {
        index: as_text(row.cells[index])
        for field, (index, _) in headings.items()
        if units_of(field) and index < len(row.cells) and row.cells[index] not in ("", "-")
    }
    if not any(map(unit_named, cells.values())) or any(read_number(c)[0] for c in cells.values()):
        return None
    return {index: unit_named(cell) or folded(cell) for index, cell in cells.items()}


def _one_unit(field: str, said: list[str], place: str, findings: Findings) -> str:
    units = list(dict.fromkeys(filter(None, said)))
    if unknown := [unit for unit in units if unit not in units_of(field)]:
        findings.fault(f"{quoted(unknown[0])} is not one of {', '.join(units_of(field))}", place)
        return ""
    if len(units) > 1:
        flag = "--length-unit" if field in LENGTHS else "--weight-unit"
        source = flag if units[1] == said[-1] else "the row below"
        findings.fault(f"the file says {units[0]}, but {source} says {units[1]}", place)
    return units[0] if units else ""


def _check_unnamed_units(columns: dict[str, Column], row: Row, findings: Findings) -> None:
    """Beside `length (cm)`, a bare `width` may well not be millimetres."""
    for field, column in columns.items():
        units = units_of(field)
        others = [other.unit for other in columns.values() if units.get(other.unit, 1) != 1]
        if others and not column.unit:
            flag = "--length-unit" if field in LENGTHS else "--weight-unit"
            cause = f"names no unit, and other columns are in {others[0]}; name it, or give {flag}"
            findings.fault(cause, f"{row.place}, {column.label}".lstrip(", "))
