"""The rules on the whole pallet's weight and centre of gravity."""

from __future__ import annotations

from collections.abc import Iterator

from ..model import Pallet, Placement
from .fault import Breach
from .geometry import ROUNDING


class Scales:
    """Weighs a pallet as it is loaded."""

    def __init__(self, pallet: Pallet, cog_zone: float) -> None:
        self._pallet, self._zone = pallet, cog_zone
        self._load = 0.0  # kg
        self._moments = [0.0, 0.0]  # about the deck's middle, in kg times half-decks

    def add(self, placement: Placement) -> None:
        self._load += placement.box.weight
        for axis in range(2):
            half = self._pallet.size[axis] / 2
            self._moments[axis] += placement.box.weight * (placement.centre[axis] - half) / half

    def breaches(self) -> Iterator[Breach]:
        limit, total = self._pallet.max_weight, self._load + self._pallet.weight
        if self._load > limit + ROUNDING:
            yield "max_weight", f"brings the load to {self._load:g} kg; {limit:g} kg is the most"
        moment = max(map(abs, self._moments))
        if moment > self._zone * total + ROUNDING:
            out = f"{moment / total:.1%} of the way to the deck's edge"
            yield "cog_zone", f"moves the centre of gravity {out}; {self._zone:.1%} is the most"
