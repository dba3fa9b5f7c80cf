"""Online: the open pallets take boxes until none of the buffer has a place on any."""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import islice

from ...model import Box, Order, Stack, Unplaced
from ..palletizer import Palletizer
from ..stations import Close, Put, Stations, Step, Wait
from .last_resort import hurried, never_fit
from .watch import Watch


class Line:
    """A cell whose pallets are changed at once. Its stacks are in the order of beginning."""

    def __init__(self, empty: Palletizer, orders: Iterable[Order], watch: Watch) -> None:
        self._options, self._watch = empty.options, watch
        count = min(self._options.open_pallets, self._options.max_pallets or math.inf)
        self._stations = Stations((empty.copy() for _ in range(int(count))), orders=orders)
        self._begun: dict[int, int] = {}  # each open pallet's index; the last served is last
        self._spent: set[int] = set()  # stations that can have no further pallet
        # With one station and no search, to ask `Stations` for each box would be most of the work.
        self._is_plain = count == 1 and not (self._stations.orders or self._options.effort)
        self.stacks: list[Stack] = []
        self.unplaced: list[Unplaced] = []
        self.steps: list[int] = []

    def run(self, boxes: Sequence[Box]) -> None:
        waiting, stop = deque(boxes), self._watch.stop
        step: Step | None
        while waiting:
            if stop and self._stations.palletizers[0].options.effort and stop():
                self._stations.palletizers = tuple(map(hurried, self._stations.palletizers))
            if self._begun and self._is_plain:
                step = self._fill_up(waiting)
            else:
                step = self._stations.place_next(waiting, without=self._spent, stop=stop)
            if step is None:
                break
            if isinstance(step, Put):
                waiting.remove(step.placement.box)
                self._note(step.station)
            elif len(self.stacks) == self._options.max_pallets:
                self._leave(waiting, Unplaced(box=step.box, reason=step.reason))
            elif hopeless := self._hopeless(waiting, step):
                self.unplaced += hopeless
                for unplaced in hopeless:
                    waiting.remove(unplaced.box)
            else:
                self._close(step.station if isinstance(step, Close) else next(iter(self._begun)))
        for station in list(self._begun):
            self._close(station)

    def _fill_up(self, waiting: deque[Box]) -> Close | None:
        """Go on with the one pallet until it is full, or no box is left."""
        palletizer, index = self._stations.palletizers[0], self._begun[0]
        while waiting:
            answer = palletizer.place_next(waiting)
            if isinstance(answer, Unplaced):
                return Close(station=0, box=answer.box, reason=answer.reason)
            waiting.remove(answer.box)
            self.steps.append(index)
            self._watch.advance(1)
        return None

    def _note(self, station: int) -> None:
        index = self._begun.pop(station, len(self.stacks))
        self._begun[station] = index
        self.steps.append(index)
        self._watch.advance(1)
        if index == len(self.stacks):
            self.stacks.append(self._stations.palletizers[station].stack)
            if len(self.stacks) == self._options.max_pallets:
                self._spent = set(range(len(self._stations.palletizers))) - self._begun.keys()

    def _hopeless(self, waiting: deque[Box], step: Close | Wait | Unplaced) -> list[Unplaced]:
        found = never_fit(islice(waiting, self._options.buffer), self._stations.palletizers[0])
        return found or ([step] if isinstance(step, Unplaced) else [])

    def _close(self, station: int) -> None:
        palletizer, orders = self._stations.palletizers[station], self._stations.orders
        stack = self.stacks[self._begun.pop(station)] = replace(palletizer.stack, station=station)
        if order := orders.get(stack.order_id):
            boxes = (placement.box for placement in stack.placements)
            orders[order.id] = replace(order, gone=(*order.gone, *boxes))
        palletizer.change_pallet()

    def _leave(self, waiting: deque[Box], blocked: Unplaced) -> None:
        """A box has ended the last pallet."""
        reason = f"max_pallets: it comes after box {blocked.box.id!r}, which ended the last pallet"
        waiting.remove(blocked.box)
        self.unplaced += [blocked, *(Unplaced(box=box, reason=reason) for box in waiting)]
        waiting.clear()
