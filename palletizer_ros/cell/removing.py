"""An operator takes a box off a pallet or out of the queue."""

from __future__ import annotations

from dataclasses import replace

from ..model import InputError, Rules
from .errands import Errand, check_id, in_flight
from .ledger import Ledger
from .loads import rules_left
from .measuring import faults_of
from .records import Fate
from .station import Station


def removal(ledger: Ledger, box_id: str, *, withdraw: bool) -> Errand[Rules] | None:
    """Record it, unless the rest of the stack must be checked first."""
    check_id("box_id", box_id)
    offer = ledger.status.outstanding
    if box_id in ledger.waiting:
        if offer and offer.box_id == box_id and not withdraw:
            raise in_flight(offer)
        ledger.drop(box_id, Fate.REMOVED)
    elif station := ledger.station_of(box_id):
        return _from_pallet(ledger, station, box_id, withdraw=withdraw)
    elif ledger.fate(box_id) is None:
        raise InputError(f"no box with the id {box_id!r} is on a pallet in the cell or waiting")
    return None


def _from_pallet(ledger: Ledger, station: Station, box_id: str, *, withdraw: bool) -> Errand[Rules]:
    trial, deck, offer = station.palletizer.copy(), station.deck, ledger.outstanding_at(station)

    def check() -> Rules:
        before = replace(trial.stack, pallet=deck.pallet)
        trial.remove(box_id)
        try:
            rules = rules_left(before, replace(before, placements=trial.placements), deck.rules)
        except InputError as error:
            raise InputError(f"without {box_id!r}, {error}") from None
        if offer and not withdraw and faults_of(trial, offer.placement, trial.rules):
            raise in_flight(offer)
        return rules

    def finish(rules: Rules) -> str:
        ledger.take_off(station, box_id, rules, withdraw=withdraw)
        return ""

    return Errand(check=check, finish=finish, revision=ledger.revision)
