"""What `make bench-cell` prints of a run, and what it holds the run to."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from palletizer_ros.checking import check_plan
from palletizer_ros.model import Plan
from palletizer_ros.nodes.gazebo.figures import Report

LEAST_RATE = 600  # boxes an hour
MOST_ERROR = 5.0  # mm
FULL_RUN = 100  # boxes


@dataclass(frozen=True, kw_only=True)
class Run:
    fed: int
    report: Report
    plans: list[Plan]
    arm: dict[str, str]  # its diagnostics at the end
    planner: dict[str, str]

    @property
    def rate(self) -> int:
        """Boxes an hour of simulated time, rounded down."""
        return int(3600 / self.report.cycle) if self.report.boxes else 0


def faults(run: Run) -> list[str]:
    report = run.report
    found = [f"dropped {box_id}" for box_id in report.dropped]
    found += [f"touched {touch}" for touch in report.touches]
    found += [
        f"{box_id} lies {distance:.1f} mm from its target"
        for pallet in report.pallets
        for box_id, (distance, _) in pallet.errors.items()
        if distance > MOST_ERROR
    ]
    found += [f"a plan breaks a rule: {fault}" for plan in run.plans for fault in check_plan(plan)]
    if report.boxes != run.fed:
        found.append(f"{report.boxes} of {run.fed} boxes were stacked")
    if run.rate < LEAST_RATE:
        found.append(f"fewer than {LEAST_RATE} boxes an hour")
    return found


def summary(run: Run) -> Iterator[str]:
    report, boxes = run.report, max(1, run.report.boxes)
    for pallet in report.pallets:
        yield (
            f"Pallet {pallet.number}, station {pallet.station}, "
            f"{'full' if pallet.full else 'begun'} at {pallet.fill:.0%}, "
            f"{'loose' if pallet.loose else 'each box frozen once placed'}: {pallet}"
        )
    yield (
        f"{len(report.dropped)} dropped, {len(report.touches)} touches; "
        f"greatest load on the suction {report.greatest_load:.0f} N"
    )

    yield "\nSimulated seconds a box"
    for activity, seconds in sorted(report.seconds.items(), key=lambda entry: -entry[1]):
        yield f"  {seconds / boxes:5.2f}  {activity}"
    yield f"  {report.cycle:5.2f}  in all"

    deciding, planning = run.planner["decision_time_mean"], run.arm["mean_planning_time_s"]
    yield "\nSeconds a box by the wall clock, which a slow simulation hides"
    yield f"  {float(deciding):5.2f}  deciding"
    yield (
        f"  {float(planning):5.2f}  planning motions; {run.arm['planned_ahead']} plans were made "
        f"ahead, and {run.arm['blended']} begun with no stop"
    )
    yield f"Real-time factor {report.real_time_factor:.2f}\n"

    if run.fed < FULL_RUN or not any(pallet.full and pallet.loose for pallet in report.pallets):
        yield f"A trial: the measure needs {FULL_RUN} boxes, and a full pallet of loose ones"
