"""Which boxes may join the queue."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from ..model import Box
from .answers import Cause, RefusedBoxError
from .identity import id_in_use, mismatch
from .ledger import Ledger
from .policy import Policy
from .records import Arrival


@dataclass(frozen=True, kw_only=True)
class Receipt:
    """What became of a list of boxes."""

    added: list[Arrival] = field(default_factory=list)
    known: list[Arrival] = field(default_factory=list)  # they had come before
    refused: list[tuple[Arrival, RefusedBoxError]] = field(default_factory=list)


class Intake:
    def __init__(self, ledger: Ledger) -> None:
        self._ledger = ledger
        self.handed: Arrival | None = None  # by `place`; it joins the queue only with a placement

    def waiting(self, box_id: str) -> Arrival | None:
        if self.handed and self.handed.box.id == box_id:
            return self.handed
        return self._ledger.waiting.get(box_id)

    def whereabouts(self, box_id: str) -> str:
        """Empty for an id that is free, as that of a lost or removed box is."""
        if self.waiting(box_id):
            return "waiting"
        stacked = self._ledger.stacked(box_id)
        return f"on pallet {stacked.offer.pallet_id!r}" if stacked else ""

    def accept(self, arrival: Arrival, policy: Policy) -> None:
        """A known id is refused."""
        self._check_room(policy, ahead=0)
        if where := self.whereabouts(arrival.box.id):
            reason = id_in_use(arrival.box.id, f"a box that is {where}")
            raise RefusedBoxError(Cause.ID_IN_USE, reason)
        self.check_new(arrival.box)
        self._ledger.enqueue([arrival])

    def add(self, arrivals: Sequence[Arrival], policy: Policy, *, all_or_none: bool) -> Receipt:
        """A known box is passed over."""
        receipt, listed = Receipt(), set()
        for arrival in arrivals:
            box = arrival.box
            try:
                if box.id in listed:
                    raise RefusedBoxError(Cause.ID_IN_USE, id_in_use(box.id, "a box in this list"))
                listed.add(box.id)
                if not self.is_known(box):
                    self.check_new(box)
                    self._check_room(policy, ahead=len(receipt.added))
                    receipt.added.append(arrival)
                elif self.handed and self.handed.box.id == box.id:
                    receipt.added.append(arrival)  # it is not in the journal yet
                else:
                    receipt.known.append(arrival)
            except RefusedBoxError as refusal:
                receipt.refused.append((arrival, refusal))
        if receipt.refused and all_or_none:
            receipt.added.clear()
        if receipt.added:
            if self.handed and any(self.handed.box.id == each.box.id for each in receipt.added):
                self.forget_handed()
            self._ledger.enqueue(receipt.added)
        return receipt

    def forget_handed(self) -> None:
        """Whoever handed it over asks again."""
        if self.handed:
            self.handed = None
            self._ledger.revision += 1

    def is_known(self, box: Box) -> bool:
        """Whether it waits or is on a pallet. Refuses another box that has such a one's id."""
        known = self.waiting(box.id)
        if not known and (stacked := self._ledger.stacked(box.id)):
            known = stacked.offer.arrival
        if known and (conflict := mismatch(known.box, box, self._ledger.rules.size_tolerance)):
            raise RefusedBoxError(Cause.ID_IN_USE, conflict)
        return known is not None

    def check_new(self, box: Box) -> None:
        if reason := self._ledger.orders.why_closed(box.order_id):
            raise RefusedBoxError(Cause.ORDER_CLOSED, reason)
        reasons = []
        for station in self._ledger.stations:
            if not (misfit := station.palletizer.never_fits(box)):
                return
            reasons.append(misfit)
        raise RefusedBoxError(Cause.NEVER_FITS, reasons[0])

    def _check_room(self, policy: Policy, *, ahead: int) -> None:
        if len(self._ledger.waiting) + ahead >= policy.max_waiting:
            reason = f"the queue is at its limit of {policy.max_waiting} (max_waiting)"
            raise RefusedBoxError(Cause.QUEUE_FULL, reason)
