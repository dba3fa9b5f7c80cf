"""The pallet and the space above it."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import Any

from .box import Size
from .errors import InputError
from .settings import check_settings, setting
from .units import LENGTH_UNITS, MAX_LENGTH, UNKNOWN, Exact, exact_size, round_down

_EDGE = {"unit": "mm", "low": 1, "high": MAX_LENGTH}
_MEASURE = re.compile(r"""\s*(.*?)\s*([a-z]*|["'″′])\s*""", re.DOTALL)
_SPELLINGS = {
    "inch": "in",
    "inches": "in",
    '"': "in",
    "″": "in",
    "feet": "ft",
    "'": "ft",
    "′": "ft",
}


@dataclass(frozen=True, kw_only=True)
class Pallet:
    """A deck and the height allowed above it. Sizes are rounded down to whole millimetres."""

    length: int = setting(int, 1200, "the deck along x", name="pallet.length", **_EDGE)
    width: int = setting(int, 800, "the deck along y", name="pallet.width", **_EDGE)
    height: int = setting(int, 1800, "the highest stack above it", name="pallet.height", **_EDGE)
    max_weight: float = setting(
        float, 1000.0, "the most that the boxes on one pallet may weigh", unit="kg", low=0, high=1e9
    )
    weight: float = setting(
        float, 25.0, "the empty pallet's weight", name="pallet_weight", unit="kg", low=0, high=1e6
    )
    exact_size: Exact = field(default=UNKNOWN, repr=False, compare=False)  # follows from the sizes

    def __post_init__(self) -> None:
        given = self.size
        for name, edge in zip(("length", "width", "height"), given, strict=True):
            object.__setattr__(self, name, round_down(f"pallet.{name}", edge))
        object.__setattr__(self, "exact_size", exact_size(given, self.exact_size))
        check_settings(self)

    @classmethod
    def parse(cls, text: str) -> Pallet:
        """Read a preset's name, or `LxWxH` in millimetres, or with a unit as in `48x40x60in`."""
        name = text.strip().lower()
        if name in PRESETS:
            return PRESETS[name]
        try:
            length, width, height = _millimetres(name)
        except (KeyError, ValueError):
            raise InputError(
                f"pallet must be LxWxH in mm or one of {', '.join(PRESETS)}, not {text!r}; "
                f"a unit may follow the size, as in 48x40x60in: {', '.join(LENGTH_UNITS)}"
            ) from None
        return cls(length=length, width=width, height=height)

    @property
    def size(self) -> Size:
        return (self.length, self.width, self.height)

    @property
    def volume(self) -> int:
        """In mm³."""
        return self.length * self.width * self.height


def _millimetres(size: str) -> list[Any]:
    """The edges in `48x40x60in` or `48in x 40in x 5ft`. The last unit serves those with none."""
    measures = [_MEASURE.fullmatch(part) for part in re.split(r"[x×*]", size)]
    parts = [measure.groups() for measure in measures if measure]
    edges = []
    for number, unit in parts:
        unit = unit or parts[-1][1] or "mm"
        edges.append(float(number) * LENGTH_UNITS[_SPELLINGS.get(unit, unit)])
    if any(unit not in ("", "mm") for _, unit in parts) and not parts[-1][1]:
        raise ValueError("48in x 40in x 60 is hardly 60 mm high")
    return edges


PRESETS = {
    "euro": Pallet(),
    "industrial": Pallet(length=1200, width=1000),
    "gma": Pallet(length=1219, width=1016, exact_size=(1219.2, 1016, 1800)),
    "paper": Pallet(length=1300, width=1000, height=1900, max_weight=800),
}
