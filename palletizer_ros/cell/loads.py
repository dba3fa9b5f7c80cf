"""Loads that the planner did not choose: one that arrives on a pallet, and one with a box gone."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ..checking import check_stack
from ..model import Box, InputError, Pallet, Rules, Stack
from ..planning import Palletizer
from .measuring import Measurement, settle
from .policy import Policy

# Someone else's way of stacking is no danger to a load that stands.
_WAIVERS: dict[str, Any] = {
    "gap": 0,
    "tipping": True,
    "cog_zone": 1.0,
    "max_acceleration": 0.0,
}
_MAX_FAULTS = 3  # named in one refusal


def loosest(one: Rules, other: Rules) -> Rules:
    """Rules that hold for a stack of which each box kept the one or the other."""
    return Rules(
        min_support=min(one.min_support, other.min_support),
        contact_tolerance=max(one.contact_tolerance, other.contact_tolerance),
        max_overhang=max(one.max_overhang, other.max_overhang),
        cog_zone=max(one.cog_zone, other.cog_zone),
        gap=min(one.gap, other.gap),
        tipping=one.tipping or other.tipping,
        max_acceleration=min(one.max_acceleration, other.max_acceleration),
    )


def rules_kept(stack: Stack, rules: Rules) -> Rules:
    """`rules` without those that the stack breaks and may break. Any other fault is refused."""
    faults = check_stack(stack, rules)
    if grave := [str(fault) for fault in faults if fault.rule not in _WAIVERS]:
        raise InputError("; ".join(grave[:_MAX_FAULTS]))
    return replace(rules, **{fault.rule: _WAIVERS[fault.rule] for fault in faults})


def arrange(
    load: Sequence[tuple[Box, Measurement]], pallet: Pallet, rules: Rules, policy: Policy
) -> tuple[Stack, Rules]:
    """The stack that measured boxes make, and the rules that it keeps.

    Boxes that are not listed in an order in which they could be stacked are taken lowest first.
    """

    def stacked(boxes: Sequence[tuple[Box, Measurement]]) -> tuple[Stack, Rules]:
        palletizer = Palletizer(pallet, rules=rules)
        for box, measured in boxes:
            palletizer.commit(settle(measured, box, palletizer, policy))
        return palletizer.stack, rules_kept(palletizer.stack, rules)

    try:
        return stacked(load)
    except InputError:
        return stacked(sorted(load, key=lambda entry: entry[1].corner[2]))
