"""`make bench-cell`: how many boxes an hour the cell of config/two_stations.yaml stacks in Gazebo.

Exits 1 when it is too slow, drops a box, touches a stack, misses a target or breaks a rule.
"""

from __future__ import annotations

import argparse
import os
import signal
import subprocess
import sys
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import rclpy
from ament_index_python import get_package_share_path
from cell_verdict import Run, faults, summary
from diagnostic_msgs.msg import DiagnosticArray, DiagnosticStatus
from palletizer_ros.srv import GetPallet
from rclpy.executors import SingleThreadedExecutor

from palletizer_ros.files import read_plan
from palletizer_ros.model import Plan
from palletizer_ros.nodes.gazebo.figures import Report
from palletizer_ros.nodes.processes import keep_to_loopback

PATIENCE = 600  # s by the wall clock, for one box
PROGRESS_EVERY = 10  # boxes


def arguments() -> argparse.Namespace:
    ours = get_package_share_path("palletizer_ros") / "config" / "two_stations.yaml"
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--boxes", type=int, default=100, help="how many (100)")
    parser.add_argument("--seed", type=int, default=7, help="of the random order (7)")
    parser.add_argument(
        "--loose-pallets",
        type=int,
        default=1,
        help="how many pallets stay loose (1); on the others, each placed box is made static",
    )
    parser.add_argument("--params-file", type=Path, default=ours, help="in place of ours")
    parser.add_argument(
        "--out", type=Path, default=Path("out/cell"), help="for the log, plans and poses (out/cell)"
    )
    given = parser.parse_args()
    if given.boxes < 1 or given.loose_pallets < 0:
        parser.error("--boxes must be 1 or more, and --loose-pallets 0 or more")
    return given


@contextmanager
def launched(given: argparse.Namespace, log: Path) -> Iterator[subprocess.Popen[bytes]]:
    values = {
        "gui": "false",
        "operator": "false",
        "order": "random",
        "seed": given.seed,
        "count": given.boxes,
        "freeze": "true",
        "loose_pallets": given.loose_pallets,
        "params_file": given.params_file.resolve(),
        "record_dir": given.out.resolve(),
    }
    command = ["ros2", "launch", "palletizer_ros", "gazebo.launch.py"]
    with log.open("w") as output:
        launch = subprocess.Popen(
            command + [f"{name}:={value}" for name, value in values.items()],
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
            env={**os.environ, "PYTHONUNBUFFERED": "1", "GZ_PARTITION": uuid.uuid4().hex},
            start_new_session=True,
            # A run in the background would hand down an ignored SIGINT.
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )
    try:
        yield launch
    finally:
        launch.send_signal(signal.SIGINT)
        with suppress(subprocess.TimeoutExpired):
            launch.wait(30)
        with suppress(ProcessLookupError):
            os.killpg(launch.pid, signal.SIGKILL)


class Onlooker:
    """Follows the cell by its diagnostics, and gives up when the cell does."""

    def __init__(self, launch: subprocess.Popen[bytes], log: Path) -> None:
        self.arm: dict[str, str] = {}
        self.planner: dict[str, str] = {}
        self._launch, self._log = launch, log
        self._placed, self._deadline = 0, time.monotonic() + PATIENCE
        node = rclpy.create_node("bench_cell")
        node.create_subscription(DiagnosticArray, "/diagnostics", self._on_diagnostics, 10)
        self._pallets = node.create_client(GetPallet, "get_pallet")
        self._executor = SingleThreadedExecutor()
        self._executor.add_node(node)

    def look(self) -> None:
        self._executor.spin_once(timeout_sec=0.5)
        if self._launch.poll() is not None:
            sys.exit(f"The cell has ended; {self._log} says why")
        if time.monotonic() > self._deadline:
            sys.exit(f"No box has been placed for {PATIENCE} s; see {self._log}")

    def plan(self, number: int, file: Path) -> Plan:
        """Save a pallet's plan, and read it back."""
        answer = self._pallets.call_async(GetPallet.Request(number=number))
        while not answer.done():
            self.look()
        file.write_text(answer.result().plan_json, encoding="utf-8")
        return read_plan(file)

    def _on_diagnostics(self, message: DiagnosticArray) -> None:
        for status in message.status:
            values = {pair.key: pair.value for pair in status.values}
            if "planner_node" in status.name:
                self.planner = values
            elif "arm_node" in status.name:
                if status.level == DiagnosticStatus.ERROR:
                    sys.exit(f"The arm has stopped: {status.message}; see {self._log}")
                self.arm = values
                self._count(int(values["placed"]))

    def _count(self, placed: int) -> None:
        if placed // PROGRESS_EVERY > self._placed // PROGRESS_EVERY:
            print(f"{placed} boxes placed", file=sys.stderr, flush=True)
        if placed > self._placed:
            self._placed, self._deadline = placed, time.monotonic() + PATIENCE


def measure(given: argparse.Namespace) -> Run:
    log, report_file = given.out / "launch.log", given.out / "report.json"
    given.out.mkdir(parents=True, exist_ok=True)
    for earlier in (report_file, *given.out.glob("pallet-*.json")):
        earlier.unlink(missing_ok=True)
    print(f"Stacking {given.boxes} boxes; the log is {log}", file=sys.stderr, flush=True)
    with launched(given, log) as launch:
        cell = Onlooker(launch, log)
        while not report_file.exists():
            cell.look()
        report = Report.read(report_file)
        while int(cell.arm.get("placed", 0)) < report.boxes or not cell.planner:
            cell.look()
        plans = [
            cell.plan(pallet.number, given.out / f"pallet-{pallet.number}.json")
            for pallet in report.pallets
        ]
    return Run(fed=given.boxes, report=report, plans=plans, arm=cell.arm, planner=cell.planner)


def main() -> int:
    given = arguments()
    signal.signal(signal.SIGTERM, lambda *_: sys.exit("Terminated"))  # so that the cell ends too
    keep_to_loopback()
    rclpy.init(signal_handler_options=rclpy.SignalHandlerOptions.NO)
    run = measure(given)
    found = faults(run)
    print(*summary(run), *(f"FAILED: {fault}" for fault in found), sep="\n")
    print(f"{run.rate} boxes an hour")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
