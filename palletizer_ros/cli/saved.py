"""The saved plan that `check` and `report` are given."""

from __future__ import annotations

import argparse
from dataclasses import replace
from pathlib import Path

from ..files import Dialect, read_plan
from ..files.findings import Findings
from ..files.plans.positions import read_positions
from ..model import Arm, Pallet, Plan, Rules, Stack
from .console import complain
from .flags import add_dialect, add_settings, dialect_of, with_flags

_TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx")


def add_plan_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s PLAN [options]"
    parser.add_argument(
        "plan", type=Path, metavar="PLAN", help="a JSON plan, or a CSV or xlsx table of positions"
    )
    parser.add_argument(
        "--lowest-first",
        action="store_true",
        help="stack the boxes from the bottom up, for a plan that is not in stacking order",
    )
    add_settings(parser, "pallet, in place of the plan's", Pallet)
    add_settings(parser, "rules, in place of the plan's", Rules)
    add_settings(parser, "arm, in place of the plan's", Arm)
    add_dialect(parser, "reading a table")


def open_plan(args: argparse.Namespace) -> Plan:
    """The plan in the file, changed by the flags that were given."""
    pallet, rules = with_flags(Pallet(), args), with_flags(Rules(), args)
    plan = load_plan(args.plan, dialect_of(args), pallet, rules)
    return replace(
        plan,
        pallet=with_flags(plan.pallet, args),
        rules=with_flags(plan.rules, args),
        arm=with_flags(plan.arm, args),
        stacks=tuple(_restacked(stack, args) for stack in plan.stacks),
    )


def load_plan(path: Path, dialect: Dialect, pallet: Pallet, rules: Rules) -> Plan:
    """A JSON plan, or a table of positions, which takes this pallet and these rules."""
    if path.suffix.lower() not in _TABLE_SUFFIXES:
        return read_plan(path, size_tolerance=rules.size_tolerance)
    findings = Findings(str(path))
    plan = read_positions(path, dialect, pallet, findings, rules)
    for warning in findings.warnings:
        complain("warning", warning)
    return plan


def _restacked(stack: Stack, args: argparse.Namespace) -> Stack:
    placements = stack.placements
    if args.lowest_first:
        placements = tuple(sorted(placements, key=lambda placement: placement.position[2]))
    return replace(stack, pallet=with_flags(stack.pallet, args), placements=placements)
