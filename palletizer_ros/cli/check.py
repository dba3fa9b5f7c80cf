"""`palletize check`: hold any plan to the rules, and to physics."""

from __future__ import annotations

import argparse
from dataclasses import dataclass

from ..model import Plan, Stack
from ..model.settings import check_settings, setting
from .console import FELL_SHORT, OK, complain, counted, progress_bar, say
from .extras import require
from .flags import add_settings, with_flags
from .saved import add_plan_arguments, open_plan

TRIAL_ACCELERATION = 1.5  # m/s², for a plan whose rules ask for none


@dataclass(frozen=True, kw_only=True)
class Trial:
    """The conditions of the physics check."""

    physics: bool = setting(
        bool, False, "settle each stack in MuJoCo, accelerate it, and name the boxes that fall"
    )
    physics_acceleration: float | None = setting(
        float,
        None,
        f"in the simulation; else max_acceleration, or {TRIAL_ACCELERATION} if that is 0",
        unit="m/s²",
        low=0,
        high=10,
    )
    friction: float = setting(float, 0.5, "between boxes, and on the deck", low=0.01, high=2)
    physics_seed: int = setting(
        int, 0, "with a size tolerance: seeds the boxes' true sizes", low=0, high=2**31 - 1
    )

    def __post_init__(self) -> None:
        check_settings(self)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Exit status: 0 sound, 1 a rule is broken or a box falls, 2 bad input."
    add_settings(parser, "physics", Trial)
    add_plan_arguments(parser)


def run(args: argparse.Namespace) -> int:
    from ..checking import acceleration_limit, check_stack

    trial = with_flags(Trial(), args)
    if trial.physics:
        require("mujoco", extra="physics", flag="--physics")
    plan = open_plan(args)
    if plan.stacks and not any(stack.weight for stack in plan.stacks):
        complain("warning", "no box has a weight, so all count as equal and none can be crushed")
    broken = fallen = 0
    for number, stack in enumerate(plan.stacks, start=1):
        with progress_bar(f"Checking pallet {number}") as progress:
            faults = check_stack(stack, plan.rules, arm=plan.arm)
            progress(0.5)
            limit = acceleration_limit(stack, plan.rules)
        broken += len(faults)
        boxes = counted(len(stack.placements), "box", "boxes")
        say(f"Pallet {number}: {boxes}, {_verdict(len(faults))}, stands {limit:.2f} m/s² sideways")
        for fault in faults:
            say(f"  {fault}")
        if trial.physics:
            fallen += _simulate(stack, plan, trial)
    falls = f", {counted(fallen, 'box falls', 'boxes fall')}" if fallen else ""
    left = f", {counted(len(plan.unplaced), 'box', 'boxes')} left over" if plan.unplaced else ""
    say(f"{args.plan}: {counted(len(plan.stacks), 'pallet')}, {_verdict(broken)}{falls}{left}")
    return FELL_SHORT if broken or fallen else OK


def _verdict(broken: int) -> str:
    return counted(broken, "broken rule") if broken else "no broken rule"


def _simulate(stack: Stack, plan: Plan, trial: Trial) -> int:
    from ..checking.physics import falls

    acceleration = trial.physics_acceleration
    if acceleration is None:
        acceleration = plan.rules.max_acceleration or TRIAL_ACCELERATION
    with progress_bar("Simulating") as progress:
        faults = falls(
            stack,
            acceleration,
            friction=trial.friction,
            rules=plan.rules,
            seed=trial.physics_seed,
            progress=progress,
        )
    for fault in faults:
        say(f"  {fault}")
    if not faults:
        tolerance = plan.rules.size_tolerance
        sizes = f", with true sizes drawn within {tolerance} mm" if tolerance else ""
        say(f"  no box falls in MuJoCo at {acceleration:g} m/s²{sizes}")
    return len(faults)
