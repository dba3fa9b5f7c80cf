"""What each part of the tuned planner adds: the same orders with it and without it."""

from __future__ import annotations

import argparse
import math
import statistics
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from random import Random
from unittest.mock import patch

from suites import Planner, Suite, generated_suites, ours, standard_error

from palletizer_ros import Box, Pallet, Plan
from palletizer_ros.planning.points.weights import REGIMES, format_weights
from palletizer_ros.planning.tuning.trainer import untrained_weights


def without(name: str, value: object, planner: Planner) -> Planner:
    """The planner with one constant of `palletizer_ros.planning` changed."""

    def changed(suite: Suite, order: Sequence[Box]) -> Plan:
        with patch(f"palletizer_ros.planning.{name}", value):
            return planner(suite, order)

    return changed


def under(planner: Planner, **rules: int) -> Planner:
    """The planner with some of the suite's rules changed."""
    return lambda suite, order: planner(replace(suite, rules=replace(suite.rules, **rules)), order)


def runs(count: int) -> Suite:
    """Orders of one size of box, more than a pallet takes."""
    random, orders = Random(0), []
    for _ in range(count):
        length, width = random.randint(160, 300), random.randint(100, 150)
        orders.append([Box(id=f"b{n}", length=length, width=width, height=250) for n in range(80)])
    return Suite(name="runs offline", orders=orders, pallet=Pallet(height=250))


def comparisons(
    count: int, effort: float, untrained: str
) -> Iterator[tuple[str, Suite, Planner, Planner]]:
    """The part, the suite, and the planner without it and with it."""
    suites = {suite.name: suite for suite in generated_suites(count)}
    online, offline, grid = (
        suites[name] for name in ("cartons online", "crates offline", "grid online")
    )
    preview = replace(grid, name="grid preview", options=replace(grid.options, preview=6))
    scored, searched, guessed = (
        ours(effort=0),
        ours(effort=effort),
        ours(effort=0, weights=untrained),
    )
    yield "more points and features", online, ours(algorithm="paper-point"), guessed
    yield "tuned fitness", online, guessed, scored
    yield "the race", online, scored, searched
    yield "the race, with a preview", preview, scored, searched
    yield "offline colony", offline, scored, searched
    yield "ants side by side", offline, without("colony.ants.MAX_ANTS", 1, searched), searched
    unguided = without("colony.pheromones.POWER", 0, searched)
    yield "pheromones, offline", offline, unguided, searched
    yield "pheromones, live", preview, unguided, searched
    yield "rounds of ants, live", preview, without("colony.live.ROUNDS", 0, searched), searched
    no_blocks = without("colony.castes.ALIKE", math.inf, searched)
    yield "blocks", suites["few kinds offline"], no_blocks, searched
    in_turn = without("pallets.fewest.COVERING", 0, searched)
    yield "search over pallets", suites["many pallets offline"], in_turn, searched
    yield "layer patterns", runs(count), without("patterns.layers.MAX_LAYER", 0, searched), searched
    line = suites["real line online"]
    yield "size tolerance", line, under(scored, size_tolerance=0), scored
    yield "interlock 1", line, ours(effort=0, interlock=0), scored
    yield "interlock 4", line, ours(effort=0, interlock=0), ours(effort=0, interlock=4)
    yield "max_rise 700", line, scored, under(scored, max_rise=700)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help="only the parts whose names hold these words")
    parser.add_argument("--count", type=int, default=24, help="orders in each suite")
    parser.add_argument("--effort", type=float, default=0.3, help="of the searches")
    args = parser.parse_args()
    print("| part | suite | without, % | with, % | it adds |\n|---|---|---|---|---|")
    known: dict[tuple[str, Planner], list[float]] = {}
    with tempfile.TemporaryDirectory() as folder:
        untrained = Path(folder, "untrained.json")
        untrained.write_text(format_weights(dict.fromkeys(REGIMES, untrained_weights(0))))
        for part, suite, *planners in comparisons(args.count, args.effort, str(untrained)):
            if args.parts and not any(word in part for word in args.parts):
                continue
            for planner in planners:
                if (suite.name, planner) not in known:
                    plans = (planner(suite, order) for order in suite.orders)
                    known[suite.name, planner] = list(map(suite.score, plans))
            before, after = (known[suite.name, planner] for planner in planners)
            gains = [b - a for a, b in zip(before, after, strict=True)]
            print(
                f"| {part} | {suite.name} | {statistics.fmean(before):.1f} "
                f"| {statistics.fmean(after):.1f} "
                f"| {statistics.fmean(gains):+.1f} ±{standard_error(gains):.1f} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
