"""How well and how fast the boxes were stacked."""

from __future__ import annotations

import json
from dataclasses import asdict, dataclass
from pathlib import Path
from statistics import fmean


@dataclass(frozen=True, kw_only=True)
class PalletFigures:
    number: int
    station: int
    fill: float
    full: bool
    loose: bool
    errors: dict[str, tuple[float, float]]  # by box id: millimetres and degrees

    def __str__(self) -> str:
        if not self.errors:
            return "0 boxes"
        distances, angles = zip(*self.errors.values(), strict=True)
        return (
            f"{len(self.errors)} boxes; "
            f"error mean {fmean(distances):.1f} mm, {fmean(angles):.2f} deg, "
            f"worst {max(distances):.1f} mm, {max(angles):.2f} deg"
        )


@dataclass(frozen=True, kw_only=True)
class Report:
    """A run, from the first box that the planner is told of to the last release."""

    pallets: list[PalletFigures]
    seconds: dict[str, float]  # simulated, by what the arm did
    real_time_factor: float
    dropped: list[str]  # ids
    cleared_away: list[str]  # ids; those that never rode count too
    touches: list[str]  # each in words
    greatest_load: float  # N on the suction

    @property
    def boxes(self) -> int:
        return sum(len(pallet.errors) for pallet in self.pallets)

    @property
    def cycle(self) -> float:
        """In simulated seconds a box."""
        return sum(self.seconds.values()) / max(1, self.boxes)

    def save(self, file: Path) -> None:
        """Whole or not at all, since a reader may be waiting for it."""
        draft = file.with_suffix(".part")
        draft.write_text(json.dumps(asdict(self), indent=1), encoding="utf-8")
        draft.replace(file)

    @classmethod
    def read(cls, file: Path) -> Report:
        fields = json.loads(file.read_text(encoding="utf-8"))
        fields["pallets"] = [PalletFigures(**pallet) for pallet in fields["pallets"]]
        return cls(**fields)
