"""One station, and the pallet that stands there."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace

from ..model import Arm, Box, Options, Pallet, Rules
from ..planning import Palletizer
from .records import Deck, Stacked
from .relief import Relief


class Station:
    """Keeps the record, the planner's stack and the real heights in step. The ledger changes it."""

    def __init__(
        self,
        deck: Deck,
        load: Sequence[Stacked],
        *,
        pallet: Pallet,
        rules: Rules,
        options: Options,
        arm: Arm,
        history: Iterable[Box],
    ) -> None:
        self.index = deck.station
        self.deck, self.load = deck, list(load)
        self.palletizer = Palletizer(pallet, rules=rules, options=options, arm=arm, history=history)
        self.rebuild(options)
        self._survey()

    @property
    def order_id(self) -> str:
        return self.load[0].placement.box.order_id if self.load else ""

    @property
    def boxes(self) -> list[Box]:
        """As they were sent: a placement's box may be rounded another way."""
        return [entry.offer.arrival.box for entry in self.load]

    def add(self, entry: Stacked) -> None:
        """The palletizer has been told already."""
        self.load.append(entry)
        self.relief.add(entry.placement, entry.base)

    def remove(self, box_id: str) -> Stacked:
        self.palletizer.remove(box_id)
        gone = next(entry for entry in self.load if entry.offer.box_id == box_id)
        self.load = [entry for entry in self.load if entry is not gone]
        self._survey()
        return gone

    def change(self, deck: Deck, load: Sequence[Stacked]) -> None:
        self.palletizer.change_pallet([entry.placement for entry in load], unsafe=_unsafe(load))
        self.deck, self.load = deck, list(load)
        self._survey()

    def forget_unreachable(self) -> None:
        self.deck = replace(self.deck, unreachable=())
        self.rebuild(self.palletizer.options)

    def rebuild(self, options: Options) -> None:
        old = self.palletizer
        self.palletizer = Palletizer(
            old.pallet,
            rules=old.rules,
            options=options,
            arm=old.arm,
            placements=[entry.placement for entry in self.load],
            history=old.history,
            unreachable=self.deck.unreachable,
            unsafe=_unsafe(self.load),
        )

    def _survey(self) -> None:
        self.relief = Relief(self.palletizer.pallet)
        for entry in self.load:
            self.relief.add(entry.placement, entry.base)


def _unsafe(load: Sequence[Stacked]) -> list[str]:
    return [entry.offer.box_id for entry in load if entry.unsafe]
