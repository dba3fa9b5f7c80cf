"""Our planner, the paper's two methods and py3dbp on the same orders: fill against time per box."""

from __future__ import annotations

import argparse
import math
import statistics
import sys
from collections.abc import Sequence
from pathlib import Path

import py3dbp
from matplotlib.figure import Figure
from suites import (
    Planner,
    Result,
    Suite,
    file_suites,
    generated_suites,
    measure,
    ours,
    standard_error,
)

from palletizer_ros import Box, InputError, Placement, Plan, Stack, Unplaced
from palletizer_ros.files.report.bridging import bridging_share


def with_py3dbp(suite: Suite, order: Sequence[Box]) -> Plan:
    """py3dbp knows none of the rules: it tips boxes and lets them float. It has no buffer."""
    pallet, online = suite.pallet, suite.options.mode == "online"
    packer = py3dbp.Packer()
    target = py3dbp.Bin("pallet", *pallet.size, pallet.max_weight)
    target.format_numbers(3)
    placements = []
    for box in order if online else sorted(order, key=lambda box: -box.volume):
        item = py3dbp.Item(box.id, *box.size, box.weight)
        item.format_numbers(3)
        packer.pack_to_bin(target, item)
        if target.items and target.items[-1] is item:
            x, y, z = map(int, item.position)
            dx, dy, dz = map(int, item.get_dimension())
            placements.append(Placement(box=box, position=(x, y, z), size=(dx, dy, dz)))
        elif online:
            break
    placed = {placement.box.id for placement in placements}
    return Plan(
        pallet=pallet,
        rules=suite.rules,
        stacks=(Stack(pallet=pallet, placements=tuple(placements)),),
        unplaced=tuple(
            Unplaced(box=box, reason="no room") for box in order if box.id not in placed
        ),
    )


PLANNERS: dict[str, Planner] = {
    "tuned": ours(),
    "tuned, effort 0": ours(effort=0),
    "paper-aco": ours(algorithm="paper-aco"),
    "paper-point": ours(algorithm="paper-point"),
    "py3dbp": with_py3dbp,
}


def row_for(suite: Suite, planner: str, result: Result, *, physics: bool) -> str:
    stacks = [stack for plan in result.plans for stack in plan.stacks]
    bridging = bridging_share(stacks, suite.rules.contact_tolerance) or 0
    cells = [
        suite.name,
        planner,
        f"{statistics.fmean(result.scores):.1f} ±{standard_error(result.scores):.1f}",
        f"{result.milliseconds:.3g}",
        f"{100 * bridging:.0f}",
        f"{result.broken} of {len(result.scores)}",
        f"{fallen(stacks, suite)} of {len(stacks)}" if physics else "not run",
    ]
    return f"| {' | '.join(cells)} |"


def fallen(stacks: Sequence[Stack], suite: Suite) -> int:
    """As `palletize check --physics` does: true sizes are drawn evenly within the tolerance."""
    from palletizer_ros.checking.physics import falls  # only this needs MuJoCo

    rules = suite.rules
    return sum(bool(falls(stack, rules.max_acceleration, rules=rules)) for stack in stacks)


def draw(results: dict[str, dict[str, Result]], path: Path) -> None:
    columns = min(4, len(results))
    rows = math.ceil(len(results) / columns)
    figure = Figure(figsize=(2.9 * max(2, columns), 0.4 + 3 * rows), layout="constrained")
    panels = figure.subplots(rows, columns, sharex=True, sharey=True, squeeze=False).ravel()
    for unused in panels[len(results) :]:
        unused.remove()
    for panel, (suite, row) in zip(panels, results.items(), strict=False):
        for (name, result), marker in zip(row.items(), "osD^X", strict=False):
            mean, error = statistics.fmean(result.scores), standard_error(result.scores)
            panel.errorbar(result.milliseconds, mean, error, fmt=marker, capsize=3, label=name)
        panel.set(title=suite, xscale="log", xlabel="ms a box", ylim=(0, 100))
        panel.grid(alpha=0.3)
    panels[0].set_ylabel("fill, %")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=5)
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, dpi=100)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("orders", nargs="*", type=Path, help="further order files")
    parser.add_argument("--count", type=int, default=10, help="generated orders in each suite")
    parser.add_argument("--chart", type=Path, default=Path("out/benchmark.png"))
    parser.add_argument("--suite", default="", help="only the suites whose names hold these words")
    parser.add_argument("--planner", default="", help="only the planners whose names hold these")
    parser.add_argument(
        "--physics",
        action="store_true",
        help="move each stack in MuJoCo, and count those that fall",
    )
    args = parser.parse_args()
    if args.count < 1:
        parser.error("--count must be 1 or more")
    try:
        suites = [*generated_suites(args.count), *file_suites(args.orders)]
    except InputError as error:
        sys.exit(f"error: {error}")
    suites = [suite for suite in suites if args.suite in suite.name]
    planners = {name: planner for name, planner in PLANNERS.items() if args.planner in name}
    if not suites or not planners:
        parser.error("no suite or no planner has those words in its name")
    PLANNERS["tuned, effort 0"](suites[0], suites[0].orders[0])  # loads the kernel and weights
    print("| suite | planner | fill, % | ms a box | bridge, % | break a rule | fall |")
    print("|---|---|---|---|---|---|---|")
    results: dict[str, dict[str, Result]] = {}
    for suite in suites:
        for name, planner in planners.items():
            result = results.setdefault(suite.name, {})[name] = measure(suite, planner)
            print(row_for(suite, name, result, physics=args.physics), flush=True)
    draw(results, args.chart)
    print(f"\nWrote {args.chart}")


if __name__ == "__main__":
    main()
