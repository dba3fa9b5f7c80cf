"""Load a pallet box by box, and look at every rule each time."""

from __future__ import annotations

from collections.abc import Iterator

from ..model import Arm, Plan, Rules, Stack
from . import geometry, precedence
from .fault import Breach, Fault
from .layout import Layout
from .leaning import Columns
from .mass import Scales
from .rise import Skyline
from .statics import DIRECTIONS, Statics


def check_plan(plan: Plan) -> list[Fault]:
    """Every rule that a plan breaks, its arm's included, pallet by pallet."""
    return [
        fault for stack in plan.stacks for fault in check_stack(stack, plan.rules, arm=plan.arm)
    ]


def check_stack(stack: Stack, rules: Rules, *, arm: Arm = Arm(), start: int = 0) -> list[Fault]:
    """Every rule that is broken by a placement from index `start` on, in stacking order.

    A fault of the whole pallet, such as its weight, is laid at the box that first causes it.
    """
    layout = Layout(stack.placements, rules.contact_tolerance, stack.pallet)
    scales = Scales(stack.pallet, rules.cog_zone)
    skyline = Skyline(stack.pallet, rules)
    columns = Columns(layout, rules.size_tolerance)
    still = Statics(layout)
    directions = DIRECTIONS if rules.max_acceleration else ()
    moving = {name: Statics(layout, rules.max_acceleration, name) for name in directions}
    faults: list[Fault] = []
    lasting: set[str] = set()
    for index, placement in enumerate(stack.placements):
        scales.add(placement)
        too_high = list(skyline.breaches(placement)) if index >= start else []
        skyline.add(placement)
        for statics in (still, *moving.values()):
            statics.add_next()
        if index < start:
            continue
        of_mass = dict(scales.breaches())
        breaches = [
            *geometry.bounds(placement, stack.pallet, rules.deck_overhang),
            *geometry.shape(placement, rules),
            *geometry.room(layout, index, rules.gap),
            *geometry.support(layout, index, rules),
            *geometry.grip(layout, index, arm),
            *precedence.ranks(layout, index),
            *precedence.one_order(layout, index),
            *too_high,
            *columns.breaches(index),
            *(breach for breach in of_mass.items() if breach[0] not in lasting),
            *_stability(layout, still, moving, rules),
        ]
        lasting = set(of_mass)
        faults += [Fault(placement.box.id, rule, message) for rule, message in breaches]
    return faults


def _stability(
    layout: Layout, still: Statics, moving: dict[str, Statics], rules: Rules
) -> Iterator[Breach]:
    collapse = still.collapse()
    failing = [name for name, statics in moving.items() if statics.collapse()]
    for statics in (still, *moving.values()):
        statics.hold_last()
    if collapse and collapse.crushed is None:
        yield "equilibrium", "topples, or tips the boxes beneath it"
        return
    if collapse and collapse.crushed is not None:
        weak = layout.placements[collapse.crushed].box
        load = f"{collapse.load:.4g} kg of its {weak.max_load:g} kg"
        yield "max_load", f"crushes {weak.id}, which then carries {load}"
    if failing:
        push = f"{rules.max_acceleration:g} m/s² towards {', '.join(failing)}"
        yield "max_acceleration", f"topples, or tips the boxes beneath it, at {push}"
