"""Numbers as people write them: 1200, 1,200.5, 1.200,5, 1 200, 12 kg, 15 3/4 in, 4 ft 6 in."""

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
_VULGAR = re.compile("(?=[¼-¾⅓⅔⅛-⅞])")  # unfolded, 15¾ would become 153/4
_FRACTION = re.compile(r"(?:(\d+)[ -]+)?(\d+)[/⁄](2|3|4|8|16|32|64)(?!\d)\s*(\D*)", re.ASCII)
_FEET = re.compile(r"(\d+(?:\.\d{1,2})?) ?(?:['′’]|ft\b\.?)[ -]*(.*)", re.ASCII)


@lru_cache(maxsize=4096)  # orders repeat their sizes
def read_number(text: str) -> tuple[dict[str, float], str]:
    """Its value under each decimal mark with which it is a number, and the unit after it."""
    if len(text) >= 100:
        return {}, ""
    plain = folded(_VULGAR.sub(" ", text)).replace("−", "-")
    if imperial := _fraction(plain) or _feet(plain):
        return dict.fromkeys(".,", imperial[0]), imperial[1]
    if not (match := _MEASURE.fullmatch(plain)):
        return {}, ""
    digits, suffix = match[1].strip(), match[2]
    values = {
        mark: float(re.sub(rf"[^\d{mark}e+-]", "", digits).replace(",", "."))
        for mark, pattern in _WRITTEN.items()
        if pattern.fullmatch(digits)
    }
    return values, unit_named(suffix) or suffix


def _fraction(text: str) -> tuple[float, str] | None:
    match = _FRACTION.fullmatch(text)
    if not match or int(match[2]) >= int(match[3]):
        return None
    return int(match[1] or 0) + int(match[2]) / int(match[3]), unit_named(match[4]) or match[4]


def _feet(text: str) -> tuple[float, str] | None:
    """4' is in feet, and 4' 6" in inches. In 1'200 the apostrophe marks thousands."""
    if not (match := _FEET.fullmatch(text)):
        return None
    if not match[2]:
        return float(match[1]), "ft"
    inches, unit = read_number(match[2])
    if unit != "in" or not 0 <= inches.get(".", 12) < 12:
        return None
    return 12 * float(match[1]) + inches["."], "in"


def decimal_marks(texts: Iterable[str]) -> set[str]:
    """The marks that these numbers prove to be decimal, as 12,5 does and 1,200 does not."""
    readings = (read_number(text)[0] for text in set(texts) if not text.isdigit())
    return {mark for values in readings if len(values) == 1 for mark in values}
