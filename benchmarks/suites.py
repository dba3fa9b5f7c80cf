"""The benchmark's orders, and how a plan for them is scored."""

from __future__ import annotations

import statistics
import time
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate
from pathlib import Path
from random import Random

from palletizer_ros import Arm, Box, Options, Pallet, Plan, Rules, plan
from palletizer_ros.checking import check_plan
from palletizer_ros.files import read_orders
from palletizer_ros.generated import as_measured, generate

ONLINE = Options(mode="online", max_pallets=1)
OFFLINE = Options(max_pallets=1)
REAL_LINE = Rules(size_tolerance=3, gap=10, max_acceleration=1.5)
GRIPPER = Arm(gripper_length=300, gripper_width=200)


@dataclass(frozen=True, kw_only=True)
class Suite:
    name: str
    orders: Sequence[Sequence[Box]]
    pallet: Pallet = Pallet()
    rules: Rules = Rules()
    options: Options = OFFLINE
    arm: Arm = Arm()

    def score(self, result: Plan) -> float:
        """Per cent. Online, the fill. Offline, the density, less for volume left off.

        With no limit on pallets, it is their mean fill, so that only their number counts.
        """
        if self.options.max_pallets is None and result.stacks:
            return 100 * statistics.fmean(stack.fill for stack in result.stacks)
        stack = result.stacks[0] if result.stacks else None
        if stack is None or self.options.mode == "online":
            return 100 * stack.fill if stack else 0
        left = sum(unplaced.box.volume for unplaced in result.unplaced)
        if stack.volume + left > self.pallet.volume:
            return 100 * stack.fill
        dense = stack.compactness if self.options.objective == "bounding-box" else stack.density
        return 100 * dense * stack.volume / (stack.volume + left)


Planner = Callable[[Suite, Sequence[Box]], Plan]


@dataclass(frozen=True, kw_only=True)
class Result:
    scores: list[float]  # for each order
    seconds: list[float]  # for each order
    plans: list[Plan]
    broken: int  # plans that break a rule
    broken_rules: Counter[str]  # how many plans break each

    @property
    def milliseconds(self) -> float:
        """For each box placed."""
        boxes = sum(len(stack.placements) for result in self.plans for stack in result.stacks)
        return 1000 * sum(self.seconds) / max(1, boxes)


def ours(**changes: object) -> Planner:
    def planner(suite: Suite, order: Sequence[Box]) -> Plan:
        options = replace(suite.options, **changes)  # type: ignore[arg-type]
        return plan(order, suite.pallet, rules=suite.rules, options=options, arm=suite.arm)

    return planner


def measure(suite: Suite, planner: Planner) -> Result:
    plans, seconds = [], []
    for order in suite.orders:
        start = time.perf_counter()
        plans.append(planner(suite, order))
        seconds.append(time.perf_counter() - start)
    broken = [sorted({fault.rule for fault in check_plan(result)}) for result in plans]
    return Result(
        scores=[suite.score(result) for result in plans],
        seconds=seconds,
        plans=plans,
        broken=sum(map(bool, broken)),
        broken_rules=Counter(rule for rules in broken for rule in rules),
    )


def standard_error(values: Sequence[float]) -> float:
    return statistics.stdev(values) / len(values) ** 0.5 if len(values) > 1 else 0


def generated_suites(count: int) -> list[Suite]:
    cartons = [generate("cartons", seed, 300) for seed in range(count)]
    crates = [_up_to(generate("crates", seed, 100), 1.1e9) for seed in range(count)]
    low = Pallet(height=1500)
    return [
        Suite(
            name="grid online",
            orders=[generate("grid", seed, 80) for seed in range(count)],
            pallet=Pallet(length=1000, width=1000, height=1000),
            rules=Rules(min_support=0, contact_tolerance=0, max_overhang=1),
            options=ONLINE,
        ),
        Suite(name="cartons online", orders=cartons, pallet=low, options=ONLINE),
        Suite(
            name="cartons buffer",
            orders=cartons,
            pallet=low,
            options=replace(ONLINE, preview=5, buffer=3),
        ),
        Suite(
            name="cartons moved",
            orders=cartons,
            pallet=low,
            rules=Rules(max_acceleration=1.5),
            options=ONLINE,
        ),
        Suite(name="crates offline", orders=crates),
        Suite(
            name="few kinds offline",
            orders=[_few_kinds(seed, (200, 450), 1.2 * low.volume) for seed in range(count)],
            pallet=low,
        ),
        Suite(
            name="many pallets offline",
            orders=[_few_kinds(seed, (300, 700), 8 * low.volume) for seed in range(count)],
            pallet=low,
            options=Options(),
        ),
        Suite(
            name="real line online",
            orders=[list(as_measured(order, seed)) for seed, order in enumerate(cartons)],
            pallet=low,
            rules=REAL_LINE,
            options=ONLINE,
            arm=GRIPPER,
        ),
        Suite(name="real line offline", orders=crates, rules=REAL_LINE, arm=GRIPPER),
    ]


def file_suites(paths: Sequence[Path]) -> list[Suite]:
    """The user's orders on a Euro pallet, under the default rules."""
    orders = [order.boxes for path in paths for order in read_orders(path)]
    modes = {"files online": ONLINE, "files offline": OFFLINE} if orders else {}
    return [Suite(name=name, orders=orders, options=options) for name, options in modes.items()]


def _up_to(order: list[Box], volume: float) -> list[Box]:
    totals = accumulate(box.volume for box in order)
    return [box for box, total in zip(order, totals, strict=True) if total <= volume]


def _few_kinds(seed: int, edges: tuple[int, int], volume: float) -> list[Box]:
    """Three to six kinds with sides between `edges`, in mm, and nearly `volume` mm³ in all."""
    random = Random(f"few kinds {seed}")
    kinds = []
    for _ in range(random.randint(3, 6)):
        length, width, height = (random.randrange(*edges, 10) for _ in range(3))
        weight = round(200 * length * width * height / 1e9, 1)  # at 200 kg/m³
        kinds.append(Box(id="kind", length=length, width=width, height=height, weight=weight))
    enough = int(volume / min(kind.volume for kind in kinds))
    boxes = [replace(random.choice(kinds), id=f"b{n}") for n in range(enough)]
    return _up_to(boxes, volume)
