"""Warnings for values that can be read, but look like a slip or the wrong unit."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from statistics import median
from typing import Any

from ...model import Pallet
from ..columns import SIZES
from ..findings import Findings
from .naming import Line
from .records import Records

Values = dict[str, Any]

_SMALL, _TINY, _LARGE = 100, 10, 3000  # mm, of a box's longest side
_DENSE, _THIN = 12_000, 1  # kg/m³: denser than lead, lighter than air
_LIKELY = (10, 3000)  # kg/m³: from a carton of crisps to one of stone


def warn_of_odd_values(
    lines: Sequence[Line], records: Records, pallet: Pallet | None, findings: Findings
) -> None:
    boxes = [(row, values) for row, values, _ in lines if values]
    if not boxes:
        return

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
        odd_weight = [
            warn("weight", lambda box: _density(box) > _DENSE, f"is denser than lead; {both}"),
            warn("weight", lambda box: 0 < _density(box) < _THIN, f"is lighter than air; {both}"),
        ]
        if not any(odd_weight) and (cause := _misfit([box for _, box in boxes], records, pallet)):
            findings.warn(cause)
    if any("weight" in values or "max_load" in values for _, values in boxes):
        warn("weight", lambda box: "weight" not in box, "has no weight, and counts as 0 kg")


def _misfit(boxes: list[Values], records: Records, pallet: Pallet | None) -> str | None:
    """Why most of these boxes make no sense on the pallet, which is a Euro pallet if unknown."""

    def most(holds: Callable[[Values], bool]) -> bool:
        return 2 * sum(map(holds, boxes)) > len(boxes)

    def is_unnamed(*fields: str) -> bool:
        return not any(records.columns[f].unit for f in fields if f in records.columns)

    space = sorted((pallet or Pallet()).size)
    if pallet and most(lambda box: not _fits(box, space)):
        size = " × ".join(map(str, pallet.size))
        hint = "are the units right? See --length-unit, and --pallet, as in 48x40x60in"
        return f"most boxes are too large for the pallet of {size} mm; {hint}"
    if pallet and most(lambda box: box.get("weight", 0) > pallet.max_weight):
        limit = f"the pallet's limit of {pallet.max_weight:g} kg"
        return f"most boxes weigh more than {limit}; is the unit right? See --weight-unit"
    density = median([_density(box) for box in boxes if box.get("weight")] or [0])
    if _LIKELY[0] <= density <= _LIKELY[1]:  # sizes and weights bear each other out
        return None
    is_small = max(map(_longest, boxes)) < _LARGE / 10 and most(
        lambda box: 10 * _longest(box) <= space[-1]
    )
    if is_small and is_unnamed(*SIZES, "size"):
        hint = "are the sizes in cm or inches? See --length-unit"
        return f"read as millimetres, most boxes are tiny for the pallet; {hint}"
    if density > _LIKELY[1] and is_unnamed("weight"):
        return "read as kilograms, most boxes are denser than stone; see --weight-unit"
    return None


def _fits(box: Values, space: list[int]) -> bool:
    """In some orientation, to within the millimetre that is rounded."""
    short, middle, long = sorted((box["length"], box["width"], box["height"]))
    return short < space[0] + 1 and middle < space[1] + 1 and long < space[2] + 1


def _longest(box: Values) -> float:
    return max(box["length"], box["width"], box["height"])


def _density(box: Values) -> float:
    return box.get("weight", 0) * 1e9 / max(1, box["length"] * box["width"] * box["height"])
