"""What a user may say about a file that the file does not say itself."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ..model import InputError
from ..model.settings import check_settings, setting
from ..model.units import LENGTH_UNITS
from .columns import WEIGHT_UNITS, read_heading

IGNORE = "ignore"  # the NAME of a column that is to be passed over
_NAMES = (
    "length, width, height, size, weight, max_load, quantity, id, sku, order_id, upright, "
    "upright_edges, length_up, width_up, height_up, on_side, on_end, fragile, stackable, "
    f"unstackable, stack_class, stop, {IGNORE}"
)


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
    # Columns that are not recognised: {"quantity": "Ordered"}, or ["quantity=Ordered"].
    column: Mapping[str, str] | Sequence[str] = ()

    @property
    def named_columns(self) -> list[tuple[str, str]]:
        """Each NAME with its HEADER."""
        pairs = (pair.partition("=") for pair in self.column)
        return [(name.strip(), header.strip()) for name, _, header in pairs]

    def __post_init__(self) -> None:
        check_settings(self)
        object.__setattr__(self, "column", _as_pairs(self.column))
        for pair, (name, header) in zip(self.column, self.named_columns, strict=True):
            if not header:
                raise InputError(f"--column must be NAME=HEADER, not {pair!r}")
            if name not in (IGNORE, "order") and not read_heading(name):
                raise InputError(f"--column: {name!r} is not one of {_NAMES}")
        try:
            "a".encode(self.encoding or "ascii")
        except (LookupError, ValueError):
            raise InputError(f"encoding {self.encoding!r} is not known") from None


def _as_pairs(column: object) -> tuple[str, ...]:
    if isinstance(column, Mapping):
        return tuple(f"{name}={header}" for name, header in column.items())
    if isinstance(column, str):
        return (column,)
    if not isinstance(column, (list, tuple)) or not all(isinstance(p, str) for p in column):
        raise InputError(f"column must map names to headers, or list NAME=HEADER, not {column!r}")
    return tuple(column)
