"""The saved plan that `check` and `report` are given."""

from __future__ import annotations

import argparse
from dataclasses import replace
from pathlib import Path

from ..files import read_plan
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
    if args.plan.suffix.lower() in _TABLE_SUFFIXES:
        findings = Findings(str(args.plan))
        plan = read_positions(args.plan, dialect_of(args), with_flags(Pallet(), args), findings)
        for warning in findings.warnings:
            complain("warning", warning)
    else:
        plan = read_plan(args.plan, size_tolerance=with_flags(Rules(), args).size_tolerance)
    return replace(
        plan,
        pallet=with_flags(plan.pallet, args),
        rules=with_flags(plan.rules, args),
        arm=with_flags(plan.arm, args),
        stacks=tuple(_restacked(stack, args) for stack in plan.stacks),
    )


def _restacked(stack: Stack, args: argparse.Namespace) -> Stack:
    placements = stack.placements
    if args.lowest_first:
        placements = tuple(sorted(placements, key=lambda placement: placement.position[2]))
    return Stack(pallet=with_flags(stack.pallet, args), placements=placements)
