"""`make soak`: a long shift through the running planner, by service, at effort 0.

It has two stations, and a host that keeps two orders open: it opens each with its list, sends their
boxes mixed, and closes each after its last box.

One process serves every box, so its memory shows any leak. Restarts are timed on a copy of its
journal. Exits 1 when a box takes too long, or when memory or restart time grows.
"""

from __future__ import annotations

import argparse
import os
import shutil
import sys
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import count, islice
from pathlib import Path
from random import Random
from statistics import fmean, median, quantiles
from typing import Any

import rclpy
from palletizer_ros.srv import CloseOrder, ConfirmPlacement, OpenOrder, PlaceBox
from rclpy.client import Client
from rclpy.experimental import EventsExecutor
from rclpy.node import Node

from palletizer_ros.files import random_boxes
from palletizer_ros.model import Box
from palletizer_ros.nodes.conversions import box_message
from palletizer_ros.nodes.processes import keep_to_loopback, node_process

STRETCHES = 10
STATIONS = 2
ORDER_SIZES = (10, 90)  # boxes, the least and the most
PATIENCE = 60  # s
BOX_BUDGET = 10  # ms
BUSY = 0.2  # share of that time spent waiting for a core, above which it says little of the planner
MEMORY_GROWTH, RESTART_GROWTH = 1.05, 1.5  # the most, from early in the run to its end


@dataclass(frozen=True)
class Stretch:
    box_times: list[float]  # ms
    box_cpu: float  # ms of the planner's for each box, the work on orders included
    box_queued: float  # ms for each box that the planner or the host waited for a free core
    memory: float  # MB
    journal: float  # MB
    restart: float  # s
    restart_cpu: float  # s; the time on the clock also holds up to 3 s of DDS discovery


def call(node: Node, client: Client, request: Any) -> Any:
    # Not spin_until_future_complete, which leaves tasks behind and gets slower with every call.
    future, deadline = client.call_async(request), time.monotonic() + PATIENCE
    while not future.done():
        if time.monotonic() > deadline:
            sys.exit(f"{client.srv_name} did not answer")
        node.executor.spin_once(timeout_sec=1)
    return future.result()


def connect(node: Node, kind: type, name: str) -> Client:
    client = node.create_client(kind, name)
    deadline = time.monotonic() + PATIENCE
    while not client.service_is_ready():  # wait_for_service looks only four times a second
        if time.monotonic() > deadline:
            sys.exit(f"{name} did not come up")
        time.sleep(0.01)
    return client


class Host:
    """Has as many orders open as there are stations."""

    def __init__(self, node: Node) -> None:
        self._node, self._chance = node, Random(0)
        self._open = connect(node, OpenOrder, "open_order")
        self._close = connect(node, CloseOrder, "close_order")
        self._stream, self._numbers = random_boxes(0), count(1)
        self.closed = 0

    def boxes(self) -> Iterator[Box]:
        orders = [self._next_order() for _ in range(STATIONS)]
        while True:
            turn = self._chance.randrange(STATIONS)
            box = orders[turn].pop()
            yield box
            if not orders[turn]:
                self._close_order(box.order_id)
                orders[turn] = self._next_order()

    def _next_order(self) -> list[Box]:
        name = f"order-{next(self._numbers)}"
        drawn = islice(self._stream, self._chance.randint(*ORDER_SIZES))
        boxes = [replace(box, order_id=name) for box in drawn]
        request = OpenOrder.Request(order_id=name, boxes=list(map(box_message, boxes)))
        if not (answer := call(self._node, self._open, request)).success:
            sys.exit(f"{name} was refused: {answer.reason}")
        self._chance.shuffle(boxes)
        return boxes

    def _close_order(self, name: str) -> None:
        answer = call(self._node, self._close, CloseOrder.Request(order_id=name))
        if not answer.success or answer.missing or answer.extra:
            sys.exit(f"{name} did not come out even: {answer.reason or answer.order}")
        self.closed += 1


def time_box(node: Node, place: Client, confirm: Client, box: Box) -> float:
    placing = PlaceBox.Request(box=box_message(box))
    placed = ConfirmPlacement.Request(box_id=box.id, outcome=ConfirmPlacement.Request.PLACED)
    started = time.perf_counter()
    answers = call(node, place, placing), call(node, confirm, placed)
    elapsed = time.perf_counter() - started
    if answers[0].result != PlaceBox.Response.PLACED or not answers[1].success:
        sys.exit(f"{box.id} was refused: {answers[0].reason or answers[1].reason}")
    return elapsed * 1000


def time_restart(node: Node, journal: Path, last: Box, namespace: str) -> tuple[float, float]:
    """From starting the process to its answer that the last box is there: clock and CPU time."""
    copy = shutil.copytree(journal, journal.with_name("copy"))
    parameters = {"journal_dir": copy, "open_pallets": STATIONS}
    started = time.perf_counter()
    with (
        journal.with_name("restart.log").open("w") as log,
        node_process("planner_node", parameters, namespace=namespace, output=log) as new,
    ):
        place = connect(node, PlaceBox, f"{namespace}/place_box")
        answer = call(node, place, PlaceBox.Request(box=box_message(last)))
        elapsed = time.perf_counter() - started
        cpu = cpu_time(new.pid)
    node.destroy_client(place)
    shutil.rmtree(copy)
    if not answer.confirmed:
        sys.exit(f"{last.id} was forgotten")
    return elapsed, cpu


def cpu_time(pid: int) -> float:
    """In s, since the process started."""
    user, system = Path(f"/proc/{pid}/stat").read_text().split()[13:15]
    return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")


def queued_time(*pids: int) -> float:
    """In s: how long these processes' main threads have been ready to run, with no core free.

    It includes the time for which a virtual machine's host gave its cores to others.
    """
    own = sum(int(Path(f"/proc/{pid}/schedstat").read_text().split()[1]) for pid in pids) / 1e9
    stolen = int(Path("/proc/stat").read_text().split()[8]) / os.sysconf("SC_CLK_TCK")
    return own + stolen


def soak(total: int, scratch: Path) -> list[Stretch]:
    namespace, journal = f"/soak_{os.getpid()}", scratch / "journal"
    parameters = {
        "journal_dir": journal,
        "effort": 0,
        "auto_change_pallet": True,
        "open_pallets": STATIONS,
    }
    node = rclpy.create_node("soak", namespace=namespace, start_parameter_services=False)
    # The usual executor would add about 1 ms of the host's own to every call.
    executor = EventsExecutor()
    executor.add_node(node)
    stretches = []
    print(
        "  boxes  orders  ms/box  median     99%  CPU ms  queued ms"
        "  memory MB  journal MB  restart s  of CPU"
    )
    with (
        (scratch / "planner.log").open("w") as log,
        node_process("planner_node", parameters, namespace=namespace, output=log) as planner,
    ):
        place = connect(node, PlaceBox, "place_box")
        confirm = connect(node, ConfirmPlacement, "confirm_placement")
        host = Host(node)
        stream = host.boxes()
        for number in range(1, STRETCHES + 1):
            times, cpu_before = [], cpu_time(planner.pid)
            queued_before = queued_time(planner.pid, os.getpid())
            for box in islice(stream, total // STRETCHES):
                times.append(time_box(node, place, confirm, box))
            box_cpu = (cpu_time(planner.pid) - cpu_before) / len(times) * 1000
            queued = queued_time(planner.pid, os.getpid()) - queued_before
            pages = int(Path(f"/proc/{planner.pid}/statm").read_text().split()[1])
            restart, restart_cpu = time_restart(node, journal, box, f"{namespace}_{number}")
            stretch = Stretch(
                box_times=times,
                box_cpu=box_cpu,
                box_queued=queued / len(times) * 1000,
                memory=pages * os.sysconf("SC_PAGESIZE") / 1e6,
                journal=sum(file.stat().st_size for file in journal.iterdir()) / 1e6,
                restart=restart,
                restart_cpu=restart_cpu,
            )
            stretches.append(stretch)
            print(
                f"{number * len(times):7} {host.closed:7} {fmean(times):7.2f} {median(times):7.2f} "
                f"{quantiles(times, n=100)[-1]:7.2f} {box_cpu:7.2f} {stretch.box_queued:10.2f} "
                f"{stretch.memory:10.1f} "
                f"{stretch.journal:11.1f} {stretch.restart:10.2f} {stretch.restart_cpu:7.2f}",
                flush=True,
            )
    return stretches


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--boxes", type=int, default=20_000)
    total = max(parser.parse_args().boxes, 2 * STRETCHES)
    keep_to_loopback()
    # Not in /tmp, which may be memory and would hide the cost of syncing the journal.
    Path("out").mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory(dir="out", prefix="soak-") as scratch:
        os.environ["ROS_HOME"] = scratch
        rclpy.init(args=[])
        stretches = soak(total, Path(scratch).resolve())
    mean = fmean(each for stretch in stretches for each in stretch.box_times)
    memory = stretches[-1].memory / stretches[1].memory
    early, late = (
        min(each.restart_cpu for each in part) for part in (stretches[:3], stretches[-3:])
    )
    print(f"{mean:.2f} ms a box; memory x{memory:.3f}; restart CPU x{late / early:.2f}")
    queued = fmean(stretch.box_queued for stretch in stretches)
    too_slow = f"a box takes {BOX_BUDGET} ms or more"
    if queued > BUSY * mean:
        too_slow += f", but {queued:.1f} ms were spent waiting for a core: use an idle machine"
    checks = {
        too_slow: mean >= BOX_BUDGET,
        "memory grows": memory > MEMORY_GROWTH,
        "a restart's CPU time grows": late / early > RESTART_GROWTH,
    }
    failures = [text for text, has_failed in checks.items() if has_failed]
    for text in failures:
        print(f"Failed: {text}")
    return int(bool(failures))


if __name__ == "__main__":
    sys.exit(main())
