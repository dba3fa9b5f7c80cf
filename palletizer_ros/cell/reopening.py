"""The pallets of a journal, under settings that may have changed since it was written."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ..model import Pallet, Placement, Rules
from .database import JournalError
from .journal import Journal
from .loads import loosest
from .records import Deck, Offer, Stacked
from .relief import Relief


def reopened(
    journal: Journal,
    deck: Deck,
    load: Sequence[Stacked],
    outstanding: Offer | None,
    *,
    pallet: Pallet,
    rules: Rules,
    stations: int,
) -> Deck:
    """The deck under today's settings. Refuses those that a pallet in use cannot have."""
    offered = [outstanding.placement] if outstanding and outstanding.station == deck.station else []
    if not load and not offered:
        unreachable = deck.unreachable if deck.pallet.size == pallet.size else ()
        return replace(deck, pallet=pallet, rules=rules, unreachable=unreachable)
    within = [*offered, *(entry.placement for entry in load if not entry.unsafe)]
    if conflict := _conflict(deck, within, pallet, rules, stations):
        raise JournalError(
            f"the journal {journal.path} {conflict}, and that pallet is in use: set the old value "
            "again, work off the queue and call change_pallet, then set the new one"
        )
    pallet = replace(pallet, max_weight=max(pallet.max_weight, deck.pallet.max_weight))
    return replace(deck, pallet=pallet, rules=loosest(deck.rules, rules))


def _conflict(
    deck: Deck, placements: Sequence[Placement], pallet: Pallet, rules: Rules, stations: int
) -> str:
    if deck.station >= stations:
        return f"has a pallet at station {deck.station}, but open_pallets is {stations}"
    if deck.pallet.size != pallet.size:
        before, now = ("x".join(map(str, each.size)) for each in (deck.pallet, pallet))
        return f"is for a pallet size of {before} mm, which differs from the {now} mm that is set"
    space = Relief(pallet)
    if not all(space.holds(placement, rules.deck_overhang) for placement in placements):
        return (
            f"has a pallet with a deck_overhang of {deck.rules.deck_overhang} mm, which is more "
            f"than the {rules.deck_overhang} mm that is set"
        )
    return ""
