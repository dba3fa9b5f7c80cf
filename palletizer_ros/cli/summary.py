"""The figures of finished plans."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from statistics import fmean

from ..files.report.bridging import bridging_share
from ..files.report.loads import most_burdened
from ..model import Plan, Stack
from .console import counted, named, say, show_table

_REASONS = 10  # given for boxes that are left over


def show_plan(name: str, plan: Plan) -> None:
    rows = [
        (
            str(number),
            str(len(stack.placements)),
            f"{stack.fill:.1%}",
            f"{stack.density:.1%}",
            f"{stack.compactness:.1%}",
            f"{stack.height} mm",
            f"{stack.weight:.1f} kg",
            _bridging([stack], plan),
        )
        for number, stack in enumerate(plan.stacks, start=1)
    ]
    if rows:
        show_table(("pallet", "boxes", "fill", "density", "T", "height", "mass", "bridging"), rows)
    say(f"{name}: {_totals([plan])}")
    left: dict[str, list[str]] = defaultdict(list)
    for unplaced in plan.unplaced:
        left[unplaced.reason].append(unplaced.box.id)
    for reason, names in list(left.items())[:_REASONS]:
        say(f"  {named(names)}: {reason}")
    if len(left) > _REASONS:
        say(f"  and {len(left) - _REASONS} more reasons, which the plan lists")
    _show_burdens([("", plan)])


def show_batch(names: Sequence[str], plans: Sequence[Plan | None]) -> None:
    """An order that failed has no plan."""
    rows = [(name, *_figures(plan)) for name, plan in zip(names, plans, strict=True)]
    figures = ("pallets", "placed", "left", "fill", "density", "height", "mass", "bridging")
    show_table(("order", *figures), rows)
    made = [plan for plan in plans if plan]
    failed = f"; {len(plans) - len(made)} failed" if len(made) < len(plans) else ""
    say(f"{counted(len(made), 'order')} planned: {_totals(made)}{failed}")
    _show_burdens([(f"{name}, ", plan) for name, plan in zip(names, plans, strict=True) if plan])


def _show_burdens(plans: Sequence[tuple[str, Plan]]) -> None:
    """Of plans with the same rules, each with the text that goes before a pallet's number."""
    stacks = [stack for _, plan in plans for stack in plan.stacks]
    if not stacks:
        return
    places = [
        f"{prefix}pallet {number}"
        for prefix, plan in plans
        for number in range(1, len(plan.stacks) + 1)
    ]
    burdens = most_burdened(stacks, plans[0][1].rules.contact_tolerance)
    if burdens:
        say("Carrying most for their own weight:")
    for burden in burdens:
        box = burden.box
        load = f"{burden.load:.1f} kg, {burden.ratio:.1f} times its {box.weight:.4g} kg"
        limit = "" if box.max_load is None else f"; max_load is {box.max_load:.4g} kg"
        say(f"  {box.id} ({places[burden.pallet]}): about {load}{limit}")


def _figures(plan: Plan | None) -> tuple[str, ...]:
    if plan is None:
        return ("failed",)
    counts = (str(len(plan.stacks)), str(_placed(plan)), str(len(plan.unplaced)))
    if not plan.stacks:
        return counts
    return (
        *counts,
        f"{fmean(stack.fill for stack in plan.stacks):.1%}",
        f"{fmean(stack.density for stack in plan.stacks):.1%}",
        f"{max(stack.height for stack in plan.stacks)} mm",
        f"{sum(stack.weight for stack in plan.stacks):.1f} kg",
        _bridging(plan.stacks, plan),
    )


def _bridging(stacks: Sequence[Stack], plan: Plan) -> str:
    share = bridging_share(stacks, plan.rules.contact_tolerance)
    return "-" if share is None else f"{share:.0%}"


def _placed(plan: Plan) -> int:
    return sum(len(stack.placements) for stack in plan.stacks)


def _totals(plans: Sequence[Plan]) -> str:
    boxes = counted(sum(map(_placed, plans)), "box", "boxes")
    pallets = counted(sum(len(plan.stacks) for plan in plans), "pallet")
    return f"{boxes} on {pallets}, {sum(len(plan.unplaced) for plan in plans) or 'none'} left over"
