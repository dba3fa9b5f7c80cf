"""`Stations`: several open pallets, and boxes as they come."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import islice

from ..model import Box, InputError, Order, Placement, Unplaced
from .futures.expected import stack_followed
from .palletizer import Palletizer
from .question import Stop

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


Step = Put | Close | Wait | Unplaced
_Ask = Callable[..., Placement | Unplaced]  # `Palletizer.propose` or `place_next`


class Stations:
    """Chooses the box, the pallet and the place, and which pallet to close.

    The oldest pallet has the first pick of the buffer, so the newer ones get the large and
    awkward boxes, which belong low. It holds nothing but its arguments, so one may be made for each
    decision. The palletizers share their pallet, rules, options and history, and may differ in
    their arm.
    """

    def __init__(self, palletizers: Iterable[Palletizer], *, orders: Iterable[Order] = ()) -> None:
        self.palletizers = tuple(palletizers)
        self.orders = {order.id: order for order in orders}
        if not self.palletizers:
            raise InputError("there must be at least one station")

    def propose(
        self, waiting: Iterable[Box], *, without: Collection[int] = (), stop: Stop = None
    ) -> Step:
        """The next step, at any station but those of `without`. Changes nothing.

        `Unplaced` is for a box that has no place on an empty pallet.
        """
        return self._decide(Palletizer.propose, waiting, without, stop)

    def commit(self, put: Put) -> None:
        """Record that a box is on a pallet; the other stations remember that it came."""
        self.palletizers[put.station].commit(put.placement)
        self._tell_the_others(put)

    def place_next(
        self, waiting: Iterable[Box], *, without: Collection[int] = (), stop: Stop = None
    ) -> Step:
        """As `propose`, and commit a `Put`."""
        step = self._decide(Palletizer.place_next, waiting, without, stop)
        if isinstance(step, Put):
            self._tell_the_others(step)
        return step

    def _tell_the_others(self, put: Put) -> None:
        for station, palletizer in enumerate(self.palletizers):
            if station != put.station:
                palletizer.remember(put.placement.box)

    def _decide(
        self, ask: _Ask, waiting: Iterable[Box], without: Collection[int], stop: Stop
    ) -> Step:
        """The orders in the buffer take turns. A pallet is closed only if none can go on."""
        options = self.palletizers[0].options
        known = list(islice(waiting, options.window))
        if not known:
            raise InputError("no box is waiting")
        stations = [station for station in range(len(self.palletizers)) if station not in without]
        blocked: Close | Unplaced | None = None
        for name in {box.order_id: None for box in known[: options.buffer]}:
            order, refusals = self.orders.get(name) or _unlisted(name), {}
            field = self._field(order, stations, known)
            shared = self._is_shared(order, field)
            for station in field:
                palletizer, seen = self.palletizers[station], self._seen_from(station, order)
                answer = ask(palletizer, known, order=seen, shared=shared, stop=stop)
                if isinstance(answer, Placement):
                    return Put(station=station, placement=answer)
                refusals[station] = answer
            if field and not blocked:
                blocked = self._blocked(field[0], refusals[field[0]])
        return blocked or Wait(box=known[0], reason=self._no_station(known[0], without))

    def _blocked(self, station: int, refusal: Unplaced) -> Close | Unplaced:
        if self.palletizers[station].order_id is None:
            return refusal
        return Close(station=station, box=refusal.box, reason=refusal.reason)

    def _field(self, order: Order, stations: list[int], known: Sequence[Box]) -> list[int]:
        """The stations that an order's next box may go to, the oldest pallet first."""
        held = [self.palletizers[station].order_id for station in stations]
        if held == [order.id]:
            return stations
        begun = [station for station, name in zip(stations, held, strict=True) if name == order.id]
        empty = [station for station, name in zip(stations, held, strict=True) if name is None]
        if not begun:
            return empty
        if len(begun) > 1:
            begun.sort(key=lambda station: seniority(self.palletizers[station]), reverse=True)
        rivals = {*self.orders, *(box.order_id for box in known)}
        rivals -= {palletizer.order_id for palletizer in self.palletizers}
        spare = empty if len(empty) > len(rivals) else []
        if order.follow:
            first = next(box for box in known if box.order_id == order.id)
            wanted = stack_followed(order.follow, [first], order.gone)
            following = [
                station
                for station in begun
                if wanted
                in (None, stack_followed(order.follow, self._boxes_at(station), order.gone))
            ]
            return following or spare or begun
        return begun + spare if self._needs_more(order, len(begun)) else begun

    def _is_shared(self, order: Order, field: list[int]) -> bool:
        """Whether the order fills several pallets at once. To choose its first is not to share."""
        if len(field) < 2:
            return False
        has_begun = any(self.palletizers[station].order_id == order.id for station in field)
        return has_begun or self._needs_more(order, 1)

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
        states = [
            "is not ready" if station in without else f"has order {palletizer.order_id!r}"
            for station, palletizer in enumerate(self.palletizers)
        ]
        listed = ", ".join(f"station {station} {state}" for station, state in enumerate(states))
        return f"order_id: no station is free for order {box.order_id!r}: {listed}"


def seniority(palletizer: Palletizer) -> tuple[float, int, float]:
    """Greater for the pallet that was begun sooner, as far as the history tells; then the fuller.

    To go by fill alone would keep a low pallet with no room left, and so lose its station.
    """
    placements, history = palletizer.placements, palletizer.history
    ages = {box.id: len(history) - index for index, box in enumerate(history)}
    remembered = [ages[each.box.id] for each in placements if each.box.id in ages]
    forgotten = 1 - len(remembered) / len(placements) if placements else 0
    return (forgotten, max(remembered, default=0), palletizer.volume)


@lru_cache(maxsize=16)
def _unlisted(name: str) -> Order:
    return Order(id=name)
