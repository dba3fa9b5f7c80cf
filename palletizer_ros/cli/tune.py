"""`palletize tune`: fit the planner's weights to a cell and its boxes."""

from __future__ import annotations

import argparse
from pathlib import Path

from ..files import read_orders
from ..files.atomic import write_whole
from ..model import Arm, InputError, Options, Pallet, Rules
from .console import OK, complain, progress_bar, say
from .flags import dialect_of, with_flags
from .plan import add_planning_flags, order_files


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s [ORDER ...] --output FILE [options]"
    parser.epilog = "Give the result to `palletize plan --weights FILE`."
    parser.add_argument(
        "orders",
        nargs="*",
        type=Path,
        metavar="ORDER",
        help="files or folders (default: generated)",
    )
    parser.add_argument("--output", type=Path, required=True, metavar="FILE", help="a .json file")
    parser.add_argument(
        "--rounds", type=int, default=100, metavar="N", help="of 12,000 moves each (default: 100)"
    )
    parser.add_argument(
        "--rate", type=float, default=0.001, metavar="X", help="of learning (default: 0.001)"
    )
    parser.add_argument(
        "--general",
        action="store_true",
        help="tune for many pallets, rules and generated orders, not only for those given",
    )
    parser.add_argument(
        "--fresh", action="store_true", help="start untrained, not from --weights or the shipped"
    )
    add_planning_flags(parser)


def run(args: argparse.Namespace) -> int:
    from ..planning.tuning import Cell, tune

    cell = Cell(
        pallet=with_flags(Pallet(), args),
        rules=with_flags(Rules(), args),
        options=with_flags(Options(), args),
        arm=with_flags(Arm(), args),
    )
    sources = list(order_files(args.orders))
    if not args.output.parent.is_dir():
        raise InputError(f"{args.output}: cannot be written: its folder does not exist")
    if args.output.resolve() in {source.resolve() for source in sources}:
        raise InputError(f"{args.output}: is one of the orders, and would be overwritten")
    dialect = dialect_of(args)
    orders = [
        order for source in sources for order in read_orders(source, dialect, pallet=cell.pallet)
    ]
    for warning in (warning for order in orders for warning in order.warnings):
        complain("warning", warning)
    with progress_bar("Tuning") as progress:
        result = tune(
            cell,
            [order.boxes for order in orders],
            rounds=args.rounds,
            rate=args.rate,
            general=args.general,
            fresh=args.fresh,
            progress=progress,
        )
    write_whole(args.output, result.text.encode())
    say(
        f"Regime {result.regime}: fill at effort 0 went from {result.before:.1%} to "
        f"{result.after:.1%} (±{result.error:.1%}), on pallets like those tuned on"
    )
    if result.after < result.before:
        complain("warning", "the new weights are no better; try more --rounds or a lower --rate")
    say(f"Wrote {args.output}")
    return OK
