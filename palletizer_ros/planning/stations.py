"""`Stations`: several open pallets, and boxes as they come."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from itertools import islice

from ..model import Box, InputError, Order, Placement, Unplaced
from .palletizer import Palletizer


@dataclass(frozen=True, kw_only=True, slots=True)
class Put:
    """Put this box on the pallet at this station."""

    station: int
    placement: Placement


@dataclass(frozen=True, kw_only=True, slots=True)
class Close:
    """Change the pallet at this station, since `box` has no place on any of its order's."""

    station: int
    box: Box
    reason: str


@dataclass(frozen=True, kw_only=True, slots=True)
class Wait:
    """No box of the buffer has a station: each is left out, or holds another order."""

    box: Box
    reason: str


class Stations:
    """Chooses the box, the pallet and the place, and which pallet to close.

    It holds nothing but its arguments, so one may be made for each decision. The palletizers share
    their pallet, rules, options and history, and may differ in their arm.
    """

    def __init__(self, palletizers: Iterable[Palletizer], *, orders: Iterable[Order] = ()) -> None:
        self.palletizers = tuple(palletizers)
        self.orders = {order.id: order for order in orders}
        if not self.palletizers:
            raise InputError("there must be at least one station")

    def propose(
        self,
        waiting: Iterable[Box],
        *,
        without: Collection[int] = (),
        stop: Callable[[], bool] | None = None,
    ) -> Put | Close | Wait | Unplaced:
        """The next step, at any station but those of `without`. Changes nothing.

        `Unplaced` is for a box that has no place on an empty pallet at any of them.
        """
        options = self.palletizers[0].options
        known = list(islice(waiting, options.window))
        if not known:
            raise InputError("no box is waiting")
        first, refusals = known[0], {}
        for station, palletizer in enumerate(self.palletizers):
            is_free = not palletizer.placements or palletizer.stack.order_id == first.order_id
            if station not in without and is_free:
                own = [box for box in known if box.order_id == first.order_id]
                answer = palletizer.propose(own, stop=stop)
                if isinstance(answer, Placement):
                    return Put(station=station, placement=answer)
                refusals[station] = answer
        if not refusals:
            return Wait(box=first, reason=f"order_id: no station is free for {first.order_id!r}")
        station = max(refusals, key=lambda station: self.palletizers[station].stack.volume)
        if not self.palletizers[station].placements:
            return refusals[station]
        return Close(station=station, box=first, reason=refusals[station].reason)

    def commit(self, put: Put) -> None:
        """Record that a box is on a pallet; the other stations remember that it came."""
        self.palletizers[put.station].commit(put.placement)
        for station, palletizer in enumerate(self.palletizers):
            if station != put.station:
                palletizer.remember(put.placement.box)
