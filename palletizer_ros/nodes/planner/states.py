"""The cell at one moment, as a message."""

from __future__ import annotations

from builtin_interfaces.msg import Time
from std_msgs.msg import Header

from ... import msg
from ...cell.cell import Cell
from ...cell.records import Stacked
from ...cell.station import Station
from ..conversions import vector
from .messages import Reuse, alarm_message, arrival_message, offer_message, order_message
from .settings import Reporting
from .watch import Watch

_IDLE_ORDERS = 10  # the last so many are shown
_MAX_ALARMS = 50  # a load can bring a warning for each of its boxes


class StateMessages:
    def __init__(self, cell: Cell, watch: Watch, reporting: Reporting) -> None:
        self._cell, self._watch, self._reporting = cell, watch, reporting
        self._waiting = Reuse(arrival_message)
        self._loads = [Reuse(self._lying) for _ in cell.ledger.stations]

    def __call__(self, stamp: Time) -> msg.CellState:
        ledger = self._cell.ledger
        pallets = [self._pallet(station, stamp) for station in ledger.stations]
        pallets[0].waiting = self._waiting(ledger.waiting.values())
        return msg.CellState(
            header=Header(stamp=stamp),
            pallets=pallets,
            orders=self._shown_orders(),
            alarms=list(map(alarm_message, self._watch.alarms()[:_MAX_ALARMS])),
            paused=ledger.status.paused,
            auto_change_pallet=self._cell.policy.auto_change_pallet,
            boxes_per_hour=self._watch.pace_for_a_state(),
            boxes_placed=ledger.status.boxes_placed,
            pallets_finished=ledger.status.pallets_finished,
        )

    def _pallet(self, station: Station, stamp: Time) -> msg.PalletState:
        ledger, stack = self._cell.ledger, station.palletizer.stack
        offer, reason = ledger.outstanding_at(station), ledger.why_full(station)
        placements = self._loads[station.index](station.load)
        for sequence, placement in enumerate(placements):
            placement.sequence = sequence  # a box before it may have been taken off
        return msg.PalletState(
            header=Header(frame_id=self._reporting.frames[station.index], stamp=stamp),
            pallet_id=station.deck.id,
            placements=placements,
            full=bool(reason),
            reason=reason,
            outstanding=[offer_message(offer, self._reporting)] if offer else [],
            size=vector(stack.pallet.size),
            fill=stack.fill,
            height=station.relief.height / 1000,
            mass=float(stack.weight),
            warnings=[text for _, text in ledger.warnings(station)],
            station=station.index,
            number=station.deck.number,
            order_id=station.order_id,
            finished=bool(station.deck.finished),
            out_of_service=not ledger.is_in_service(station),
        )

    def _lying(self, entry: Stacked) -> msg.Placement:
        return offer_message(entry.offer, self._reporting, entry)

    def _shown_orders(self) -> list[msg.OrderState]:
        orders = self._cell.ledger.orders.progress()
        hidden = set([name for name, each in orders.items() if each.is_idle][:-_IDLE_ORDERS])
        return [order_message(each) for name, each in orders.items() if name not in hidden]
