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
from ..planning._kernel import Layout
from ..planning.site import Site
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
        site, layout = _in_the_kernel(palletizer)
        (x, y, z), (dx, dy) = placement.position, self.by
        for position in ((x, y, z), (x + dx, y, z), (x, y + dy, z), (x + dx, y + dy, z)):
            move = site.move(replace(placement, position=position))
            if not layout.check(move, site.placed_item(placement)):
                return site.placement(move, layout, placement.box)
        return None


def _in_the_kernel(palletizer: Palletizer) -> tuple[Site, Layout]:
    site = Site(
        pallet=palletizer.pallet,
        rules=palletizer.rules,
        arm=palletizer.arm,
        unreachable=palletizer.unreachable,
    )
    layout = Layout(site.rulebook)
    for placement in palletizer.placements:
        if placement.box.id in palletizer.unsafe:
            placement = replace(placement, box=replace(placement.box, max_load=0))
        layout.add(site.move(placement), site.placed_item(placement))
    return site, layout
