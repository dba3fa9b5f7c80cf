"""`palletize plan`: orders in, plans out."""

from __future__ import annotations

import argparse
from collections.abc import Iterator, Sequence
from contextlib import closing
from pathlib import Path

from ..files import Order, scan_orders, write_plan
from ..model import Arm, InputError, Options, Pallet, Plan, Rules
from .batch import Planner, plan_all
from .console import BAD_INPUT, FELL_SHORT, OK, complain, progress_bar, say
from .flags import add_dialect, add_settings, dialect_of, with_flags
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
    if planner.options.mode == "offline" and planner.options.window > 1:
        complain("warning", "--preview and --buffer do nothing without --mode online")
    if (gap := planner.rules.gap) < (tolerance := planner.rules.size_tolerance):
        complain(
            "warning",
            f"--gap {gap} is less than --size-tolerance {tolerance}, so real boxes could collide",
        )
    if max(planner.pallet.length, planner.pallet.width) < _SMALLEST_DECK:
        deck = f"{planner.pallet.length} × {planner.pallet.width} mm"
        complain("warning", f"the deck is {deck}; a unit may follow it: --pallet 48x40x60in")
    planner(())  # settings that the planner refuses are told once, not for every order
    dialect = dialect_of(args)
    sources = list(order_files(args.orders))
    found = [
        entry for source in sources for entry in scan_orders(source, dialect, pallet=planner.pallet)
    ]
    names = [name for name, _ in found]
    outputs = output_paths(args.output, names, sources)
    orders = _readable([outcome for _, outcome in found])

    plans: list[Plan | None] = [None] * len(found)
    written: list[Path] = []
    positions, boxes = list(orders), [order.boxes for order in orders.values()]
    with (
        progress_bar("Planning") as progress,
        closing(plan_all(planner, boxes, args.jobs, args.cluster, progress)) as outcomes,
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

    _summarise(names, plans, written)
    if None in plans or len(written) < sum(map(len, outputs)):
        return BAD_INPUT
    return FELL_SHORT if any(plan and plan.unplaced for plan in plans) else OK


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


def _readable(outcomes: Sequence[Order | InputError]) -> dict[int, Order]:
    """The orders by position, once every fault and warning has been told."""
    for outcome in outcomes:
        if isinstance(outcome, InputError):
            complain("error", str(outcome))
        elif outcome.warnings:
            complain("warning", "\n".join(outcome.warnings))
    return {index: order for index, order in enumerate(outcomes) if isinstance(order, Order)}


def _save(plan: Plan, paths: Sequence[Path]) -> Iterator[Path]:
    for path in paths:
        try:
            write_plan(plan, path)
        except InputError as error:
            complain("error", str(error))
        else:
            yield path


def _summarise(names: Sequence[str], plans: Sequence[Plan | None], written: list[Path]) -> None:
    if len(plans) > 1:
        show_batch(names, plans)
    elif plans[0]:
        show_plan(names[0], plans[0])
    if written:
        more = f" and {len(written) - 3} more" if len(written) > 3 else ""
        say(f"Wrote {', '.join(map(str, sorted(written)[:3]))}{more}")
