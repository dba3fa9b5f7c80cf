"""`palletize plan`: orders in, plans out."""

from __future__ import annotations

import argparse
from collections.abc import Iterator, Sequence
from contextlib import closing
from pathlib import Path

from ..files import Order, scan_orders, write_plan
from ..files.orders.effects import without_effect
from ..model import Arm, InputError, Options, Pallet, Plan, Rules
from .arrivals import comparisons
from .batch import Job, Planner, plan_all
from .console import BAD_INPUT, FELL_SHORT, OK, complain, progress_bar, say
from .flags import add_dialect, add_settings, dialect_of, with_flags
from .foresight import Foresight, add_foresight
from .outputs import output_paths
from .summary import show_batch, show_plan

_ORDER_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".json", ".jsonl")
_SMALLEST_DECK = 200  # mm; a smaller one was most likely meant in cm or inches


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s ORDER [ORDER ...] [--output FILE] [options]"
    parser.epilog = "Exit status: 0 all placed, 1 boxes are left over, 2 bad input."
    parser.add_argument(
        "orders", nargs="+", type=Path, metavar="ORDER", help="CSV, TSV, xlsx or JSON, or a folder"
    )
    parser.add_argument(
        "--output",
        action="append",
        default=[],
        type=Path,
        metavar="FILE",
        help="a .json plan, .csv pick list or .html page; may be repeated; "
        "{order} stands for the order's name",
    )
    add_planning_flags(parser)
    add_foresight(parser)
    workers = parser.add_argument_group("many orders").add_mutually_exclusive_group()
    workers.add_argument(
        "--jobs", type=int, default=1, metavar="N", help="orders planned at once (default: 1)"
    )
    workers.add_argument("--cluster", metavar="ADDRESS", help="plan on this Dask scheduler")


def add_planning_flags(parser: argparse.ArgumentParser) -> None:
    add_settings(parser, "pallet", Pallet)
    add_settings(parser, "rules", Rules)
    add_settings(parser, "search", Options)
    add_settings(parser, "arm", Arm)
    add_dialect(parser, "reading orders")


def run(args: argparse.Namespace) -> int:
    planner = Planner(
        pallet=with_flags(Pallet(), args),
        rules=with_flags(Rules(), args),
        options=with_flags(Options(), args),
        arm=with_flags(Arm(), args),
    )
    if args.jobs < 1:
        raise InputError(f"--jobs must be 1 or more, not {args.jobs}")
    for doubt in _doubts(planner):
        complain("warning", doubt)
    planner(Job())  # settings that the planner refuses are told once, not for every order
    dialect = dialect_of(args)
    sources = list(order_files(args.orders))
    found = [
        entry
        for source in sources
        for entry in scan_orders(source, dialect, pallet=planner.pallet, order_ids=True)
    ]
    names = [name for name, _ in found]
    foresight = Foresight(args, names, planner, dialect)
    outputs = output_paths(args.output, names, [*sources, *foresight.sources])
    jobs = _jobs([outcome for _, outcome in found], foresight, planner)

    plans: list[Plan | None] = [None] * len(found)
    written: list[Path] = []
    positions, work = list(jobs), list(jobs.values())
    with (
        progress_bar("Planning") as progress,
        closing(plan_all(planner, work, args.jobs, args.cluster, progress)) as outcomes,
    ):
        for index, outcome in outcomes:
            position = positions[index]
            if isinstance(outcome, Plan):
                plans[position] = outcome
                for warning in outcome.warnings:
                    complain("warning", f"{names[position]}: {warning}")
                written += _save(outcome, outputs[position])
            else:
                cause = outcome if isinstance(outcome, InputError) else repr(outcome)
                complain("error", f"{names[position]}: {cause}")

    _summarise(names, plans, jobs, written)
    if None in plans or len(written) < sum(map(len, outputs)):
        return BAD_INPUT
    return FELL_SHORT if any(plan and plan.unplaced for plan in plans) else OK


def _doubts(planner: Planner) -> Iterator[str]:
    """About flags that do nothing, or most likely not what was meant."""
    options, rules, pallet = planner.options, planner.rules, planner.pallet
    if options.mode == "offline" and options.window > 1:
        yield "--preview and --buffer do nothing without --mode online"
    if options.mode == "offline" and options.open_pallets > 1:
        yield "--open-pallets does nothing without --mode online"
    if options.mode == "online" and options.split != Options().split:
        yield "--split does nothing with --mode online"
    if (gap := rules.gap) < (tolerance := rules.size_tolerance):
        yield f"--gap {gap} is less than --size-tolerance {tolerance}, so real boxes could collide"
    if max(pallet.length, pallet.width) < _SMALLEST_DECK:
        deck = f"{pallet.length} × {pallet.width} mm"
        yield f"the deck is {deck}; a unit may follow it: --pallet 48x40x60in"


def order_files(paths: Sequence[Path]) -> Iterator[Path]:
    """The files named, and those directly in the folders named."""
    for path in paths:
        try:
            entries = sorted(path.iterdir())
        except OSError:  # a file, or something whose fault the reader will name
            yield path
            continue
        entries = [entry for entry in entries if not entry.name.startswith((".", "~$"))]  # locks
        files = [entry for entry in entries if entry.suffix.lower() in _ORDER_SUFFIXES]
        if not files:
            raise InputError(f"{path}: holds no file that ends in {', '.join(_ORDER_SUFFIXES)}")
        if others := sorted(entry.name for entry in {*entries} - {*files}):
            complain(
                "warning",
                f"{path}: not read: {', '.join(others[:10])}{', ...' * (len(others) > 10)}",
            )
        yield from files


def _jobs(
    outcomes: Sequence[Order | InputError], foresight: Foresight, planner: Planner
) -> dict[int, Job]:
    """The sound orders by position, once every fault and warning has been told."""
    jobs = {}
    for position, order in enumerate(outcomes):
        if isinstance(order, InputError):
            complain("error", str(order))
            continue
        idle = without_effect(order.boxes, planner.rules, planner.options)
        for warning in (*order.warnings, *(f"{order.name}: {cause}" for cause in idle)):
            complain("warning", warning)
        try:
            jobs[position] = foresight.job(position, order)
        except InputError as error:
            complain("error", str(error))
    return jobs


def _save(plan: Plan, paths: Sequence[Path]) -> Iterator[Path]:
    for path in paths:
        try:
            write_plan(plan, path)
        except InputError as error:
            complain("error", str(error))
        else:
            yield path


def _summarise(
    names: Sequence[str], plans: Sequence[Plan | None], jobs: dict[int, Job], written: list[Path]
) -> None:
    if len(plans) > 1:
        show_batch(names, plans)
    elif plans[0]:
        show_plan(names[0], plans[0])
    for position, plan in enumerate(plans):
        for line in comparisons(jobs[position], plan) if plan else ():
            say(f"{names[position]}: {line}" if len(plans) > 1 else line)
    if written:
        more = f" and {len(written) - 3} more" if len(written) > 3 else ""
        say(f"Wrote {', '.join(map(str, sorted(written)[:3]))}{more}")
