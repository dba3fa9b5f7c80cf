"""The box placed last, where it lies a little off its target.

The next decision is made with that box on its target, and then fitted to the stack as it is. So a
decision that was made before the box was measured serves, and a restart changes no decision.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..model import InputError, Placement
from ..model.placement import misfit
from ..planning import Palletizer
from .station import Station

MAX_DRIFT = 5  # mm along each axis


@dataclass(frozen=True, kw_only=True)
class Drift:
    station: int
    target: Placement
    by: tuple[int, int]  # mm along x and y

    @classmethod
    def among(cls, stations: Sequence[Station]) -> Drift | None:
        """None if the last box is on its target, or too far from it to be taken for that."""
        loaded = [station for station in stations if station.load]
        if not loaded:
            return None
        station = max(loaded, key=lambda each: each.load[-1].offer.decision)
        last = station.load[-1]
        target, lying = last.offer.placement, last.placement
        is_near = lying.size == target.size and misfit(lying.position, target.position) <= MAX_DRIFT
        if lying == target or not is_near:
            return None
        by = (lying.position[0] - target.position[0], lying.position[1] - target.position[1])
        return cls(station=station.index, target=target, by=by)

    def placements(self, palletizer: Palletizer) -> tuple[Placement, ...]:
        """Those of its station, with the box on its target."""
        return (*palletizer.placements[:-1], self.target)

    def undone(self, palletizer: Palletizer) -> Palletizer | None:
        """A copy with those. None if what the target rested on has been taken away since."""
        twin = palletizer.copy()
        try:
            twin.change_pallet(self.placements(palletizer), unsafe=palletizer.unsafe)
        except InputError:
            return None
        for place in palletizer.unreachable:
            twin.mark_unreachable(place)
        return twin

    def fitted(self, placement: Placement, palletizer: Palletizer) -> Placement | None:
        """At its place, or moved as the last box has, if it keeps every rule on the real stack."""
        (x, y, z), (dx, dy) = placement.position, self.by
        for position in ((x, y, z), (x + dx, y, z), (x, y + dy, z), (x + dx, y + dy, z)):
            answer = palletizer.check(replace(placement, position=position))
            if isinstance(answer, Placement):
                return answer
        return None
