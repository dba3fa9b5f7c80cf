"""Finished pallets: listed, looked up, and saved as plan files."""

from __future__ import annotations

import re
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from ..files import write_plan
from ..model import InputError, Plan
from .journal import Journal
from .ledger import Ledger
from .policy import Policy
from .records import Deck, Figures


@dataclass(frozen=True, kw_only=True)
class Summary:
    deck: Deck
    figures: Figures
    in_cell: bool


class Archive:
    def __init__(self, journal: Journal, ledger: Ledger) -> None:
        self._journal, self._ledger = journal, ledger
        self.failure = ""  # why the last attempt at saving failed

    def tidy(self, policy: Policy) -> None:
        """Save the pallets that have left, and forget old pallets and orders.

        A pallet that could not be saved is kept, and tried again the next time.
        """
        journal, saved, self.failure = self._journal, [], ""
        try:
            for deck in journal.unsaved() if policy.plan_dir else ():
                if load := journal.load(deck):
                    write_plan(deck.plan(load), _free_path(Path(policy.plan_dir), deck))
                    saved.append(deck)
        except (InputError, OSError) as error:
            self.failure = f"finished pallets cannot be saved in plan_dir: {error}"
        with journal.entry():
            for deck in saved:
                journal.mark_saved(deck)
            journal.prune(
                last_pallet=self._ledger.status.last_pallet,
                keep=policy.keep_pallets,
                only_saved=bool(policy.plan_dir),
            )
            self._ledger.orders.prune(keep=policy.keep_pallets)

    def finished(self, limit: int = 0) -> list[Summary]:
        """The last finished first; with a `limit` of 0, all that are kept."""
        here = [each.deck for each in self._ledger.stations if each.deck.finished and each.load]
        decks = sorted([*here, *self._journal.departed()], key=lambda deck: -deck.finished)
        return [self._summary(deck) for deck in decks[: limit or None]]

    def look_up(self, number: int) -> tuple[Summary, Plan]:
        deck = self._journal.deck(number)
        if deck is None:
            raise InputError(f"the journal keeps no pallet with the number {number} (keep_pallets)")
        return self._summary(deck), deck.plan(self._journal.load(deck))

    def _summary(self, deck: Deck) -> Summary:
        figures = deck.figures or Figures.of(deck.stack(self._journal.load(deck)))
        in_cell = any(station.deck.number == deck.number for station in self._ledger.stations)
        return Summary(deck=deck, figures=figures, in_cell=in_cell)


def _free_path(folder: Path, deck: Deck) -> Path:
    """A new journal counts from 1 again, and must not write over an earlier one's plans."""
    folder.mkdir(parents=True, exist_ok=True)
    stem = f"{deck.number:06d}-{re.sub(r'[^A-Za-z0-9_-]', '_', deck.id)}"
    names = (f"{stem}.json" if copy == 1 else f"{stem}.{copy}.json" for copy in count(1))
    return next(folder / name for name in names if not (folder / name).exists())
