"""The pallet and the space above it."""

from __future__ import annotations

import re
from dataclasses import dataclass

from .box import Size
from .errors import InputError
from .settings import check_settings, setting
from .units import MAX_LENGTH, round_down

_EDGE = {"unit": "mm", "low": 1, "high": MAX_LENGTH}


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

    def __post_init__(self) -> None:
        for name in ("length", "width", "height"):
            object.__setattr__(self, name, round_down(f"pallet.{name}", getattr(self, name)))
        check_settings(self)

    @classmethod
    def parse(cls, text: str) -> Pallet:
        """Read a preset's name, or `LxWxH` in millimetres."""
        name = text.strip().lower()
        if name in PRESETS:
            return PRESETS[name]
        try:
            length, width, height = map(float, re.split(r"[x×*]", name))
        except ValueError:
            known = ", ".join(PRESETS)
            raise InputError(
                f"pallet must be LxWxH in mm or one of {known}, not {text!r}"
            ) from None
        return cls(
            length=round_down("pallet.length", length),
            width=round_down("pallet.width", width),
            height=round_down("pallet.height", height),
        )

    @property
    def size(self) -> Size:
        return (self.length, self.width, self.height)

    @property
    def volume(self) -> int:
        """In mm³."""
        return self.length * self.width * self.height


PRESETS = {
    "euro": Pallet(),
    "industrial": Pallet(length=1200, width=1000),
    "gma": Pallet(length=1219, width=1016),
    "paper": Pallet(length=1300, width=1000, height=1900, max_weight=800),
}
