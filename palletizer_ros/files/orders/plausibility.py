"""Warnings for values that can be read, but look like a slip or the wrong unit."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from ..columns import SIZES
from ..findings import Findings
from .naming import Line
from .records import Records

Values = dict[str, Any]

_SMALL, _TINY, _LARGE = 100, 10, 3000  # mm, of a box's longest side
_DENSE, _THIN = 12_000, 1  # kg/m³: denser than lead, lighter than air


def warn_of_odd_values(lines: Sequence[Line], records: Records, findings: Findings) -> None:
    boxes = [(row, values) for row, values, _ in lines if values]

    def warn(field: str, is_odd: Callable[[Values], bool], cause: str) -> bool:
        odd = [row for row, values in boxes if is_odd(values)]
        if odd:
            more = f" (and {len(odd) - 1} more)" if len(odd) > 1 else ""
            findings.warn(cause, records.place(odd[0], field) + more)
        return bool(odd)

    lengths, weights = (
        "is the unit right? See --length-unit",
        "is the unit right? See --weight-unit",
    )
    # A few small boxes among large ones are usual. Nothing but small ones means cm or inches.
    small = _SMALL if all(_longest(values) <= _SMALL for _, values in boxes) else _TINY
    odd_size = [
        warn(
            "length", lambda box: _longest(box) <= small, f"no side is over {small} mm; {lengths}"
        ),
        warn(
            "length",
            lambda box: _longest(box) >= _LARGE,
            f"a side is {_LARGE} mm or more; {lengths}",
        ),
    ]
    if not any(odd_size):
        both = f"{weights} and --length-unit"
        warn("weight", lambda box: _density(box) > _DENSE, f"is denser than lead; {both}")
        warn("weight", lambda box: 0 < _density(box) < _THIN, f"is lighter than air; {both}")
    if any("weight" in values or "max_load" in values for _, values in boxes):
        warn("weight", lambda box: "weight" not in box, "has no weight, and counts as 0 kg")


def _longest(box: Values) -> float:
    return max(box[size] for size in SIZES)


def _density(box: Values) -> float:
    return box.get("weight", 0) * 1e9 / max(1, box["length"] * box["width"] * box["height"])
