"""The pallet, the queue and the outstanding placement, held in memory and in the journal alike."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ..model import Arm, Options, Pallet, Placement, Rules
from ..planning import Palletizer
from .database import JournalError
from .journal import Journal
from .loads import loosest
from .measuring import once_down
from .records import Arrival, Deck, Fate, Offer, Stacked
from .relief import Relief


class Ledger:
    """Each change is one entry in the journal. Whether a change is allowed is for `Cell` to say.

    After a JournalError, memory may be ahead of the disk: close the ledger and use it no more.
    """

    def __init__(
        self, journal: Journal, pallet: Pallet, *, rules: Rules, options: Options, arm: Arm
    ) -> None:
        self._journal, self.path = journal, journal.path
        deck = journal.deck() or Deck(number=1, id=_pallet_name(1), pallet=pallet, rules=rules)
        self.load = journal.load(deck)
        self.waiting = {arrival.box.id: arrival for arrival in journal.waiting()}
        self.status = journal.status()
        in_use = bool(self.load or self.status.outstanding)
        if deck.pallet.size != pallet.size:
            if in_use:
                raise _other_size(journal, deck.pallet, pallet)
            self.status = replace(self.status, blocked="", unreachable=())
        self.palletizer = Palletizer(
            pallet,
            rules=rules,
            options=options,
            arm=arm,
            placements=[entry.placement for entry in self.load],
            history=journal.history(),
            unreachable=self.status.unreachable,
            unsafe=_unsafe(self.load),
        )
        self.relief = _relief(pallet, self.load)
        # Counts the changes after which a decision begun earlier is worthless.
        self.revision = 0
        if in_use:
            # The settings may have changed since these boxes were placed.
            rules = loosest(deck.rules, rules)
            pallet = replace(pallet, max_weight=max(pallet.max_weight, deck.pallet.max_weight))
        self.deck = replace(deck, pallet=pallet, rules=rules)
        with journal.entry():
            journal.put_deck(self.deck)
            journal.put_status(self.status)

    @property
    def warnings(self) -> list[str]:
        """About the boxes on the pallet, and the one that is on its way there."""
        texts = [text for entry in self.load for text in (entry.offer.warning, entry.warning)]
        if self.status.outstanding:
            texts.append(self.status.outstanding.warning)
        return [text for text in texts if text]

    def stacked(self, box_id: str) -> Stacked | None:
        """The box, if it is on this pallet or on a finished one that is still kept."""
        return self._journal.stacked(box_id)

    def fate(self, box_id: str) -> Fate | None:
        return self._journal.fate(box_id)

    def enqueue(self, arrival: Arrival) -> None:
        with self._journal.entry():
            self._journal.enqueue(arrival)
        self.waiting[arrival.box.id] = arrival

    def offer(self, offer: Offer) -> None:
        """A box that is not waiting yet goes to the head of the queue."""
        with self._journal.entry():
            if offer.box_id not in self.waiting:
                self._journal.enqueue(offer.arrival, first=True)
                self.waiting = {offer.box_id: offer.arrival, **self.waiting}
            self._set_status(outstanding=offer, blocked="")

    def block(self, reason: str) -> None:
        if reason != self.status.blocked:
            with self._journal.entry():
                self._set_status(blocked=reason)

    def stack(self, entry: Stacked) -> None:
        self.palletizer.commit(entry.placement)
        with self._journal.entry():
            if entry.placement != entry.offer.placement:
                self._set_rules(once_down(self.deck.rules))
            self._journal.dequeue(entry.offer.box_id)
            self._journal.stack(self.deck, entry)
            self._journal.extend_history(entry.placement.box, keep=len(self.palletizer.history))
            self._set_status(outstanding=None, returned="")
        del self.waiting[entry.offer.box_id]
        self.load.append(entry)
        self.relief.add(entry.placement, entry.base)

    def hand_back(self, offer: Offer, *, unreachable: bool) -> None:
        if unreachable:
            self.palletizer.mark_unreachable(offer.placement)
        with self._journal.entry():
            self._set_status(
                outstanding=None,
                returned=offer.box_id,
                unreachable=self.palletizer.unreachable,
                condemned=offer.decision if unreachable else self.status.condemned,
            )

    def drop(self, box_id: str, fate: Fate, *, withdraw: bool = False) -> None:
        """A waiting box leaves the queue, and takes its placement with it."""
        outstanding = self.status.outstanding
        if withdraw or (outstanding and outstanding.box_id == box_id):
            outstanding = None
        with self._journal.entry():
            self._journal.write_off(self.deck, box_id, fate)
            self._set_status(outstanding=outstanding, blocked="")
        del self.waiting[box_id]

    def take_off(self, box_id: str, rules: Rules, *, withdraw: bool) -> None:
        """A box leaves the pallet; `rules` are those that the rest keep."""
        self.palletizer.remove(box_id)
        with self._journal.entry():
            self._journal.write_off(self.deck, box_id, Fate.REMOVED)
            self._set_rules(rules)
            self._set_status(outstanding=None if withdraw else self.status.outstanding, blocked="")
        self.load = [entry for entry in self.load if entry.offer.box_id != box_id]
        self.relief = _relief(self.palletizer.pallet, self.load)

    def forget_unreachable(self) -> None:
        with self._journal.entry():
            self._set_status(unreachable=())
        self._rebuild(self.palletizer.options, ())

    def next_deck(self, pallet_id: str, rules: Rules) -> Deck:
        number = self.deck.number + 1
        return Deck(
            number=number,
            id=pallet_id or _pallet_name(number),
            pallet=self.palletizer.pallet,
            rules=rules,
            named=bool(pallet_id),
        )

    def change_pallet(self, deck: Deck, load: Sequence[Stacked]) -> None:
        self.palletizer.change_pallet([entry.placement for entry in load], unsafe=_unsafe(load))
        self.deck, self.load = deck, list(load)
        self.relief = _relief(deck.pallet, load)
        with self._journal.entry():
            self._journal.put_deck(self.deck)
            for entry in load:
                self._journal.stack(self.deck, entry)
            self._set_status(outstanding=None, blocked="", unreachable=())

    def set_options(self, options: Options) -> None:
        self._rebuild(options, self.status.unreachable)
        self.revision += 1

    def _rebuild(self, options: Options, unreachable: Sequence[Placement]) -> None:
        old = self.palletizer
        self.palletizer = Palletizer(
            old.pallet,
            rules=old.rules,
            options=options,
            arm=old.arm,
            placements=old.placements,
            history=old.history,
            unreachable=unreachable,
            unsafe=old.unsafe,
        )

    def _set_status(self, **changes: Any) -> None:
        self.status = replace(self.status, **changes)
        self._journal.put_status(self.status)
        self.revision += 1

    def _set_rules(self, rules: Rules) -> None:
        if rules != self.deck.rules:
            self.deck = replace(self.deck, rules=rules)
            self._journal.put_deck(self.deck)


def _relief(pallet: Pallet, load: Sequence[Stacked]) -> Relief:
    relief = Relief(pallet)
    for entry in load:
        relief.add(entry.placement, entry.base)
    return relief


def _unsafe(load: Sequence[Stacked]) -> list[str]:
    return [entry.offer.box_id for entry in load if entry.unsafe]


def _other_size(journal: Journal, old: Pallet, new: Pallet) -> JournalError:
    before, now = ("x".join(map(str, pallet.size)) for pallet in (old, new))
    return JournalError(
        f"the journal {journal.path} is for a pallet size of {before} mm, which differs from the "
        f"{now} mm that is set, and that pallet is in use: set the old size again, work off the "
        "queue and call change_pallet, then set the new size"
    )


def _pallet_name(number: int) -> str:
    return f"pallet-{number}"
