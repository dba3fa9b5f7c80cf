"""What became of a placement."""

from __future__ import annotations

from collections.abc import Callable
from copy import copy

from ..model import InputError, Placement
from .answers import UNKNOWN_BOX, Outcome
from .errands import Errand, check_id
from .ledger import Ledger
from .measuring import Measurement, adopt, base_of, deviation
from .policy import Policy
from .records import Fate, Offer, Stacked

# Which way round a box lies depends on its edges, and the frame that it is seen in on its station.
Measure = Callable[[Offer], Measurement]


def confirmation(
    ledger: Ledger,
    policy: Policy,
    box_id: str,
    outcome: Outcome,
    measure: Measure | None,
    decision: int,
) -> Errand[Placement] | None:
    """Record the outcome, unless a measured pose must be checked first.

    A `decision` of 0 stands for whichever placement of the box is outstanding.
    """
    check_id("box_id", box_id)
    offer = ledger.status.outstanding
    if box_id not in ledger.waiting:
        _check_gone(ledger, box_id, outcome)
    elif offer and offer.box_id == box_id and decision in (0, offer.decision):
        if outcome is Outcome.PLACED and measure:
            return _measured(ledger, policy, offer, measure(offer))
        _record(ledger, offer, outcome)
    elif decision:
        _check_stale(ledger, box_id, outcome, decision)
    elif outcome is Outcome.LOST:
        ledger.drop(box_id, Fate.LOST)
    elif outcome is Outcome.PLACED or box_id != ledger.status.returned:
        raise InputError(f"{box_id!r} is waiting, and has no outstanding placement")
    return None


def _record(ledger: Ledger, offer: Offer, outcome: Outcome) -> None:
    if outcome is Outcome.PLACED:
        base = ledger.stations[offer.station].relief.level_under(offer.placement)
        ledger.stack(Stacked(offer=offer, placement=offer.placement, base=base))
    elif outcome is Outcome.LOST:
        ledger.drop(offer.box_id, Fate.LOST)
    else:
        ledger.hand_back(offer, unreachable=outcome is Outcome.UNREACHABLE)


def _measured(
    ledger: Ledger, policy: Policy, offer: Offer, measured: Measurement
) -> Errand[Placement]:
    station = ledger.stations[offer.station]
    palletizer, relief = station.palletizer.copy(), copy(station.relief)
    measured = measured.at_size_of(offer.placement)

    def finish(placement: Placement) -> str:
        warning = deviation(measured, offer.placement, relief, policy)
        base = base_of(measured, placement, relief)
        ledger.stack(Stacked(offer=offer, placement=placement, base=base, warning=warning))
        return warning

    return Errand(
        check=lambda: adopt(measured, offer.placement, palletizer, relief, policy),
        finish=finish,
        revision=ledger.revision,
    )


def _check_stale(ledger: Ledger, box_id: str, outcome: Outcome, decision: int) -> None:
    """The box waits, but not with this placement. Passes if that is all that is being said."""
    repeated = outcome is Outcome.UNREACHABLE and decision == ledger.status.condemned
    if outcome is not Outcome.RETURNED and not repeated:
        raise InputError(
            f"decision {decision} for {box_id!r} is stale: that placement was withdrawn or "
            "handed back, and the box counts as waiting"
        )


def _check_gone(ledger: Ledger, box_id: str, outcome: Outcome) -> None:
    """The box does not wait. Passes if the outcome is what the cell already believes."""
    if fate := ledger.fate(box_id):
        if outcome is not Outcome.LOST:
            raise InputError(f"{box_id!r} was {fate.value}, and has no outstanding placement")
    elif ledger.stacked(box_id) is None:
        raise InputError(f"{UNKNOWN_BOX} {box_id!r}")
    elif outcome is not Outcome.PLACED:
        raise InputError(f"{box_id!r} is confirmed as placed; remove_box takes it off")
