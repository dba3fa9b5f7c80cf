"""`palletize report`: draw a saved plan."""

from __future__ import annotations

import argparse
from pathlib import Path

from ..files import write_plan
from .console import OK, complain, counted, say
from .outputs import output_paths
from .saved import add_plan_arguments, open_plan
from .summary import show_plan


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--output",
        action="append",
        type=Path,
        metavar="FILE",
        help="an .html page, .csv pick list or .json plan; may be repeated "
        "(default: the plan's name, with .html)",
    )
    add_plan_arguments(parser)


def run(args: argparse.Namespace) -> int:
    from ..checking import check_plan

    plan = open_plan(args)
    patterns = args.output or [args.plan.with_suffix(".html")]
    [paths] = output_paths(patterns, [args.plan.stem], [args.plan])
    for path in paths:
        write_plan(plan, path)
    show_plan(args.plan.stem, plan)
    say(f"Wrote {', '.join(map(str, paths))}")
    if faults := check_plan(plan):
        broken = counted(len(faults), "broken rule")
        complain("warning", f"the plan has {broken}; `palletize check` names them")
    return OK
