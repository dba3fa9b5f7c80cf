"""Our planner, the paper's methods and two rivals on the same orders: fill against time per box."""

from __future__ import annotations

import argparse
import math
import statistics
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

from matplotlib.figure import Figure
from rivals import with_packingsolver, with_py3dbp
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

from palletizer_ros import InputError, Stack
from palletizer_ros.files.report.bridging import bridging_share

PLANNERS: dict[str, Planner] = {
    "tuned": ours(),
    "tuned, effort 0": ours(effort=0),
    "paper-aco": ours(algorithm="paper-aco"),
    "paper-point": ours(algorithm="paper-point"),
    "py3dbp": with_py3dbp,
}
EQUAL_TIME = "packingsolver3d"  # it has, for each order, as long as `tuned` took
NAMES = [*PLANNERS, EQUAL_TIME]
MARKERS = "osD^XP"


def contest(suite: Suite, names: Sequence[str]) -> Iterator[tuple[str, Result]]:
    """Each planner's result. PackingSolver needs the whole order, so it has none online."""
    timed = EQUAL_TIME in names and suite.options.mode == "offline"
    for name, planner in PLANNERS.items():
        sets_the_time = timed and name == "tuned"
        if name in names or sets_the_time:
            result = measure(suite, planner)
            yield name, result
            if sets_the_time:
                yield EQUAL_TIME, at_equal_time(suite, result)


def at_equal_time(suite: Suite, tuned: Result) -> Result:
    seconds = iter(tuned.seconds)
    return measure(suite, lambda suite, order: with_packingsolver(suite, order, next(seconds)))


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
        ", ".join(f"{rule} {plans}" for rule, plans in result.broken_rules.most_common()),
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
    keys = {}
    for panel, (suite, row) in zip(panels, results.items(), strict=False):
        for name, result in row.items():
            mean, error = statistics.fmean(result.scores), standard_error(result.scores)
            index = NAMES.index(name)
            style = f"C{index}{MARKERS[index]}"
            keys[name] = panel.errorbar(result.milliseconds, mean, error, fmt=style, capsize=3)
        panel.set(title=suite, xscale="log", xlabel="ms a box", ylim=(0, 100))
        panel.grid(alpha=0.3)
    panels[0].set_ylabel("fill, %")
    figure.legend(keys.values(), keys, loc="outside lower center", ncols=1 + max(2, columns))
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, dpi=100)


def is_chosen(name: str, choices: Sequence[str] | None) -> bool:
    return not choices or any(words in name for words in choices)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("orders", nargs="*", type=Path, help="further order files")
    parser.add_argument("--count", type=int, default=10, help="generated orders in each suite")
    parser.add_argument("--chart", type=Path, default=Path("out/benchmark.png"))
    for group in ("suite", "planner"):
        parser.add_argument(
            f"--{group}",
            action="append",
            help=f"only the {group}s whose names hold these words; may be repeated",
        )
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
    suites = [suite for suite in suites if is_chosen(suite.name, args.suite)]
    planners = [name for name in NAMES if is_chosen(name, args.planner)]
    if not suites or not planners:
        parser.error("no suite or no planner has those words in its name")
    if planners == [EQUAL_TIME] and all(suite.options.mode == "online" for suite in suites):
        parser.error(f"{EQUAL_TIME} plans only the offline suites")
    PLANNERS["tuned, effort 0"](suites[0], suites[0].orders[0])  # loads the kernel and weights
    print(
        "| suite | planner | fill, % | ms a box | bridge, % | break a rule | fall | rules broken |"
    )
    print("|---|---|---|---|---|---|---|---|")
    results: dict[str, dict[str, Result]] = {}
    for suite in suites:
        for name, result in contest(suite, planners):
            results.setdefault(suite.name, {})[name] = result
            print(row_for(suite, name, result, physics=args.physics), flush=True)
    draw(results, args.chart)
    print(f"\nWrote {args.chart}")


if __name__ == "__main__":
    main()
