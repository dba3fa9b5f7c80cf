"""`Stations`: several open pallets, and boxes as they come."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import islice

from ..model import Box, InputError, Order, Placement, Unplaced
from .futures.expected import stack_followed
from .palletizer import Bid, Palletizer
from .strategy import Stop

FULLER = 0.5  # of the box's volume, that the fuller pallet may bid less and still win
LIKELY_FILL = 0.6  # of a pallet, that boxes reach as they come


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


_Won = tuple[int, Bid]  # the station, and its bid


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
        stop: Stop = None,
    ) -> Put | Close | Wait | Unplaced:
        """The next step, at any station but those of `without`. Changes nothing.

        `Unplaced` is for a box that has no place on an empty pallet.
        """
        step = self._decide(waiting, without, stop)
        return (
            Put(station=step[0], placement=step[1].placement) if isinstance(step, tuple) else step
        )

    def commit(self, put: Put) -> None:
        """Record that a box is on a pallet; the other stations remember that it came."""
        self.palletizers[put.station].commit(put.placement)
        self._tell_the_others(put)

    def place_next(
        self, waiting: Iterable[Box], *, without: Collection[int] = (), stop: Stop = None
    ) -> Put | Close | Wait | Unplaced:
        """As `propose`, and commit a `Put`."""
        step = self._decide(waiting, without, stop)
        if not isinstance(step, tuple):
            return step
        station, bid = step
        self.palletizers[station].accept(bid)
        put = Put(station=station, placement=bid.placement)
        self._tell_the_others(put)
        return put

    def _tell_the_others(self, put: Put) -> None:
        for station, palletizer in enumerate(self.palletizers):
            if station != put.station:
                palletizer.remember(put.placement.box)

    def _decide(
        self, waiting: Iterable[Box], without: Collection[int], stop: Stop
    ) -> _Won | Close | Wait | Unplaced:
        """The orders in the buffer take turns. A pallet is closed only if none can go on."""
        options = self.palletizers[0].options
        known = list(islice(waiting, options.window))
        if not known:
            raise InputError("no box is waiting")
        stations = [station for station in range(len(self.palletizers)) if station not in without]
        stations.sort(key=lambda station: -self.palletizers[station].volume)
        blocked: Close | Unplaced | None = None
        for name in dict.fromkeys(box.order_id for box in known[: options.buffer]):
            step = self._step(self.orders.get(name) or _unlisted(name), stations, known, stop)
            if isinstance(step, tuple):
                return step
            blocked = blocked or step
        return blocked or Wait(box=known[0], reason=self._no_station(known[0], without))

    def _step(
        self, order: Order, stations: list[int], known: list[Box], stop: Stop
    ) -> _Won | Close | Unplaced | None:
        """For one order's boxes, with the fullest station first. None if it can have no station."""
        begun = [station for station in stations if self.palletizers[station].order_id == order.id]
        empty = [station for station in stations if self.palletizers[station].order_id is None]
        field = self._field(order, begun, empty, known)
        refusals: dict[int, Unplaced] = {}
        bids: dict[int, Bid] = {}
        for station in [*field, *(station for station in empty if station not in field)]:
            # Another empty pallet is tried only where the arm cannot serve the first.
            if station not in field and (bids or not refusals.keys() & set(empty)):
                break
            answer = self.palletizers[station].bid(
                known,
                order=self._seen_from(station, order),
                pallets=max(1, len(field) - len(refusals)),
                is_patient=station in field[:-1],
                stop=stop,
            )
            if isinstance(answer, Unplaced):
                refusals[station] = answer
                continue
            bids[station] = answer
            if answer.gain is None and len(bids) == 1:
                break
        if bids:
            station = max(bids, key=lambda station: _offer(bids[station], [*bids].index(station)))
            return station, bids[station]
        if not refusals:
            return None
        station, refusal = next(iter(refusals.items()))
        if station in empty:
            return refusal
        return Close(station=station, box=refusal.box, reason=refusal.reason)

    def _field(
        self, order: Order, begun: list[int], empty: list[int], known: Sequence[Box]
    ) -> list[int]:
        """The stations that an order's next box may go to. One empty pallet stands for them all."""
        if not begun or len(begun) + len(empty) == 1:
            return begun or empty[:1]
        rivals = {*self.orders, *(box.order_id for box in known)}
        rivals -= {palletizer.order_id for palletizer in self.palletizers}
        spare = empty[: len(empty) > len(rivals - {""})]
        if order.follow:
            first = next(box for box in known if box.order_id == order.id)
            wanted = stack_followed(order.follow, [first])
            following = [
                station
                for station in begun
                if wanted in (None, stack_followed(order.follow, self._boxes_at(station)))
            ]
            return (following or spare or begun)[:1]
        return begun + spare if self._needs_more(order, len(begun)) else begun

    def _needs_more(self, order: Order, pallets: int) -> bool:
        """Whether the order is likely to fill more than so many pallets from now on.

        One with a name and no list is taken to be short, which leaves a station for the next.
        """
        if not order.manifest:
            return not order.id
        pallet = self.palletizers[0].pallet
        volume = sum(box.volume for box in order.manifest) - sum(box.volume for box in order.gone)
        return math.ceil(volume / (LIKELY_FILL * pallet.volume)) > pallets

    def _seen_from(self, station: int, order: Order) -> Order:
        """To one pallet, the order's boxes on the others are gone."""
        if not order.manifest:
            return order
        others = [
            box
            for other, palletizer in enumerate(self.palletizers)
            if other != station and palletizer.order_id == order.id
            for box in self._boxes_at(other)
        ]
        return replace(order, gone=(*order.gone, *others)) if others else order

    def _boxes_at(self, station: int) -> list[Box]:
        return [placement.box for placement in self.palletizers[station].placements]

    def _no_station(self, box: Box, without: Collection[int]) -> str:
        states = (
            f"station {station} "
            + ("is not ready" if station in without else f"has order {other!r}")
            for station, other in enumerate(each.order_id for each in self.palletizers)
        )
        return f"order_id: no station is free for order {box.order_id!r}: {', '.join(states)}"


def _offer(bid: Bid, place: int) -> float:
    """What a bid counts for, from the pallet in this place by fullness."""
    if bid.gain is None and place == 0:
        return math.inf
    return (bid.gain or 0) - place * FULLER * bid.placement.box.volume


@lru_cache(maxsize=16)
def _unlisted(name: str) -> Order:
    return Order(id=name)
