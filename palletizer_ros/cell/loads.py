"""Loads that the planner did not choose: one that arrives on a pallet, and one with a box gone."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ..checking import Fault, check_stack
from ..model import Box, InputError, Pallet, Placement, Rules, Stack
from ..model.fitting import rounded_for
from ..model.plan import check_unique_ids
from ..planning.kinds import Kinds
from .measuring import Measurement, base_of, beyond_tolerance, nearby
from .policy import Policy
from .records import Arrival, Deck, Stacked, offers_for
from .relief import Level, Relief

# The rules that have a setting, and the value that switches each off.
_OFF: dict[str, Any] = {
    "gap": 0,
    "tipping": True,
    "cog_zone": 1.0,
    "max_acceleration": 0.0,
    "min_support": 0.0,
    "max_overhang": 1.0,
    "max_rise": 0,
}
_STYLE = {"gap", "tipping", "max_rise"}  # someone else's way of stacking, and no danger
# No one box is to blame for the first two, and the last is a nuisance at unloading.
_SAFE_TO_BUILD_ON = {"cog_zone", "max_weight", "stop"}
_BEARABLE_AFTER_REMOVAL = {*_STYLE, "cog_zone", "max_acceleration"}
_MAX_FAULTS = 3  # named in one refusal

Described = Sequence[tuple[Arrival, Measurement]]


@dataclass(frozen=True, kw_only=True)
class Load:
    """The boxes that are on a pallet when it arrives."""

    stack: Stack
    bases: Sequence[Level]  # of each placement
    rules: Rules  # without those that it breaks, as far as they can be switched off
    arrivals: Mapping[str, Arrival]
    faults: Mapping[str, Sequence[Fault]]  # by box id; those worth a warning

    def entries(self, deck: Deck, stamp: int) -> list[Stacked]:
        entries = []
        stack = replace(self.stack, station=deck.station)
        offers = offers_for(stack, self.arrivals, deck.id, stamp)
        for offer, base in zip(offers, self.bases, strict=True):
            faults = self.faults.get(offer.box_id, ())
            unsafe = any(fault.rule not in _SAFE_TO_BUILD_ON for fault in faults)
            warning = ", ".join(map(str, faults)) + (": nothing is built on it" if unsafe else "")
            entries.append(
                Stacked(
                    offer=offer,
                    placement=offer.placement,
                    base=base,
                    warning=warning,
                    unsafe=unsafe,
                )
            )
        return entries


def examine(described: Described, pallet: Pallet, rules: Rules, policy: Policy) -> Load:
    """A load exists whatever rules it breaks. Only a description that cannot be true is refused.

    Boxes that are not listed in an order in which they could be stacked are taken lowest first.
    """
    boxes = [(rounded_for(arrival.box, pallet, rules), measured) for arrival, measured in described]
    check_unique_ids(box for box, _ in boxes)
    if len(orders := sorted({box.order_id for box, _ in boxes})) > 1:
        raise InputError(
            f"order_id: a pallet holds one order, and this load has boxes of {orders[0]!r} "
            f"and of {orders[1]!r}"
        )
    if rules.size_tolerance:
        boxes = _by_kind(boxes, rules.size_tolerance)
    try:
        stack, bases = _pile_up(boxes, pallet, rules, policy)
    except InputError:
        boxes.sort(key=lambda entry: entry[1].corner[2])
        stack, bases = _pile_up(boxes, pallet, rules, policy)
    faults = check_stack(stack, rules)
    _check_stands(stack, rules, faults)
    by_box = defaultdict(list)
    for fault in faults:
        if fault.rule not in _STYLE:
            by_box[fault.box_id].append(fault)
    arrivals = {arrival.box.id: arrival for arrival, _ in described}
    kept = _without(rules, faults)
    return Load(stack=stack, bases=bases, rules=kept, arrivals=arrivals, faults=dict(by_box))


def _by_kind(boxes: list[tuple[Box, Measurement]], tolerance: int) -> list[tuple[Box, Measurement]]:
    """A load that has no planned sizes gets those of its kinds, so that its layers are level."""
    if any(sorted(measured.size) != sorted(box.size) for box, measured in boxes):
        return boxes
    sizes = Kinds([box for box, _ in boxes], tolerance).sizes()
    planned = []
    for (box, measured), (longer, shorter, height) in zip(boxes, sizes, strict=True):
        size = (longer, shorter, height) if box.length >= box.width else (shorter, longer, height)
        unturned = Placement(box=box, position=(0, 0, 0), size=size, size_tolerance=tolerance)
        planned.append((box, measured.at_size_of(unturned)))
    return planned


def _pile_up(
    boxes: Sequence[tuple[Box, Measurement]], pallet: Pallet, rules: Rules, policy: Policy
) -> tuple[Stack, list[Level]]:
    """Each box in the nearest place where it rests: within the pallet, if there is such a one."""
    relief = Relief(pallet)
    placements: list[Placement] = []
    bases = []
    for box, measured in boxes:
        places = list(nearby(measured, box, relief, rules, policy))
        if not places:
            as_seen = measured.placement(box, relief, rules)
            stack = Stack(pallet=pallet, placements=(*placements, as_seen))
            lenient = Rules(
                tipping=True,
                cog_zone=1,
                size_tolerance=rules.size_tolerance,
                deck_overhang=rules.deck_overhang,
            )
            faults = check_stack(stack, lenient, start=len(placements))
            raise beyond_tolerance([str(fault) for fault in faults], policy)
        within = (place for place in places if relief.holds(place, rules.deck_overhang))
        placements.append(next(within, places[0]))
        bases.append(base_of(measured, placements[-1], relief))
        relief.add(placements[-1], bases[-1])
    return Stack(pallet=pallet, placements=tuple(placements)), bases


def _check_stands(stack: Stack, rules: Rules, faults: Sequence[Fault]) -> None:
    length, width, _ = stack.pallet.size
    for placement in stack.placements:
        x, y, _ = placement.centre
        if placement.position[2] == 0 and not (0 < x < length and 0 < y < width):
            raise InputError(f"{placement.box.id} has its centre off the deck (bounds)")
    toppling = {fault.box_id for fault in faults if fault.rule == "equilibrium"}
    # A box that would topple alone may be held down by a later one.
    finished = check_stack(stack, rules, start=len(stack.placements) - 1) if toppling else []
    if any(fault.rule == "equilibrium" for fault in finished):
        raise _refusal([fault for fault in faults if fault.box_id in toppling])


def rules_left(before: Stack, after: Stack, rules: Rules) -> Rules:
    """The rules that a stack keeps once a box is off. Refuses a danger that was not there."""
    faults = check_stack(after, rules)
    if grave := [fault for fault in faults if fault.rule not in _BEARABLE_AFTER_REMOVAL]:
        old = {(fault.box_id, fault.rule) for fault in check_stack(before, rules)}
        # Less weight is no danger, though another box is then the first that is too much.
        new = [f for f in grave if (f.box_id, f.rule) not in old and f.rule != "max_weight"]
        if new:
            raise _refusal(new)
        _check_stands(after, rules, faults)
    return _without(rules, faults)


def loosest(one: Rules, other: Rules) -> Rules:
    """Rules that hold for a stack of which each box kept the one or the other."""
    # The level that a rise is measured from depends on the gap.
    limits_rise = one.max_rise and other.max_rise and one.gap == other.gap
    return Rules(
        min_support=min(one.min_support, other.min_support),
        contact_tolerance=max(one.contact_tolerance, other.contact_tolerance),
        max_overhang=max(one.max_overhang, other.max_overhang),
        cog_zone=max(one.cog_zone, other.cog_zone),
        gap=min(one.gap, other.gap),
        tipping=one.tipping or other.tipping,
        max_acceleration=min(one.max_acceleration, other.max_acceleration),
        size_tolerance=max(one.size_tolerance, other.size_tolerance),
        max_rise=max(one.max_rise, other.max_rise) if limits_rise else 0,
        deck_overhang=max(one.deck_overhang, other.deck_overhang),
    )


def _without(rules: Rules, faults: Iterable[Fault]) -> Rules:
    broken = {fault.rule for fault in faults}
    if "gap" in broken:  # without it, the level that a rise is measured from is lower
        broken.add("max_rise")
    return replace(rules, **{name: off for name, off in _OFF.items() if name in broken})


def _refusal(faults: Sequence[Fault]) -> InputError:
    return InputError("; ".join(map(str, faults[:_MAX_FAULTS])))
