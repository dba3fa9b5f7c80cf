"""What a user may say about a file that the file does not say itself."""

from __future__ import annotations

from dataclasses import dataclass

from ..model import InputError
from ..model.settings import check_settings, setting
from ..model.units import LENGTH_UNITS

WEIGHT_UNITS = {"g": 0.001, "kg": 1.0, "lb": 0.45359237, "oz": 0.028349523125}  # in kg


@dataclass(frozen=True, kw_only=True)
class Dialect:
    """How to read a table. Each is found from the file unless it is set."""

    length_unit: str | None = setting(
        str, None, "of lengths whose header names none; else mm", choices=tuple(LENGTH_UNITS)
    )
    weight_unit: str | None = setting(
        str, None, "of weights whose header names none; else kg", choices=tuple(WEIGHT_UNITS)
    )
    decimal: str | None = setting(
        str,
        None,
        "the decimal mark, where 1,200 could be read two ways",
        choices=("point", "comma"),
    )
    encoding: str | None = setting(
        str, None, "the code page of a file that is not Unicode, such as gbk or cp1250"
    )

    def __post_init__(self) -> None:
        check_settings(self)
        try:
            "a".encode(self.encoding or "ascii")
        except (LookupError, ValueError):
            raise InputError(f"encoding {self.encoding!r} is not known") from None
