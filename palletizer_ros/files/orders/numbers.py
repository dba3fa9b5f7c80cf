"""Numbers as people write them: 1200, 1,200.5, 1.200,5, 1 200, 12 kg."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import lru_cache

from ..columns import folded, unit_named

_MEASURE = re.compile(r"([+-]?[\d.,][\d.,'’ ]*(?:e[+-]?\d{1,3})?)\s*(\D*)", re.ASCII)
_WRITTEN = {
    mark: re.compile(
        rf"[+-]?(?:[1-9]\d{{0,2}}(?:[{other}'’ ]\d{{3}})+|\d+|(?=[{mark}]\d))(?:[{mark}]\d*)?"
        r"(?:e[+-]?\d+)?"
    )
    for mark, other in (".,", ",.")
}


@lru_cache(maxsize=4096)  # orders repeat their sizes
def read_number(text: str) -> tuple[dict[str, float], str]:
    """Its value under each decimal mark with which it is a number, and the unit after it."""
    match = _MEASURE.fullmatch(folded(text).replace("−", "-")) if len(text) < 100 else None
    if not match:
        return {}, ""
    digits, suffix = match[1].strip(), match[2]
    values = {
        mark: float(re.sub(rf"[^\d{mark}e+-]", "", digits).replace(",", "."))
        for mark, pattern in _WRITTEN.items()
        if pattern.fullmatch(digits)
    }
    return values, unit_named(suffix) or suffix


def decimal_marks(texts: Iterable[str]) -> set[str]:
    """The marks that these numbers prove to be decimal, as 12,5 does and 1,200 does not."""
    readings = (read_number(text)[0] for text in set(texts) if not text.isdigit())
    return {mark for values in readings if len(values) == 1 for mark in values}
