"""`make demo`: feeder, planner, a dry-run arm and the operator's page, talking over DDS."""

from __future__ import annotations

import argparse
import math
import os
import re
import signal
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import ExitStack, suppress
from dataclasses import replace
from pathlib import Path
from subprocess import Popen
from typing import IO

import rclpy
from ament_index_python import get_package_share_path
from rclpy.node import Node
from rclpy.signals import SignalHandlerOptions

from palletizer_ros import msg, srv
from palletizer_ros.cli.console import (
    BAD_INPUT,
    FELL_SHORT,
    OK,
    complain,
    counted,
    progress_bar,
    say,
)
from palletizer_ros.cli.summary import show_plan
from palletizer_ros.files import read_plan, read_stream, write_plan
from palletizer_ros.model import InputError, Pallet, Plan, Rules, Unplaced
from palletizer_ros.nodes.conversions import box_from
from palletizer_ros.nodes.operator.server import listen
from palletizer_ros.nodes.operator.settings import Access
from palletizer_ros.nodes.processes import keep_to_loopback, node_process
from palletizer_ros.nodes.qos import LATCHED, REMEMBERED

SHARE = get_package_share_path("palletizer_ros")
STATIONS = 2
PATIENCE = 60  # s without any progress
WATCHED_STAGE_TIME = 0.3  # s for each motion, so that a person can follow
SCANNER_ERROR = 0.002  # m
SIZE_TOLERANCE = 0.003  # m: the scanner's error, and the 1 mm by which cartons of a kind vary


class DemoError(Exception):
    """A node has failed."""


class Operator(Node):
    """Follows the order through the cell, and sends each pallet away."""

    def __init__(self, namespace: str, interrupted: Callable[[], bool]) -> None:
        super().__init__("demo", namespace=namespace)
        self.nodes: dict[str, Popen[bytes]] = {}
        self.rejected: list[Unplaced] = []
        self.state = msg.CellState()
        self.turns: dict[str, int] = {}  # by box id; rises with each box placed, on any pallet
        self.change = self.create_client(srv.ChangePallet, "change_pallet")
        self._interrupted = interrupted
        self.create_subscription(msg.CellState, "cell_state", self._on_state, LATCHED)
        self.create_subscription(msg.Rejection, "rejections", self._on_rejection, REMEMBERED)

    def wait_until(self, condition: Callable[[], object], patience: float = PATIENCE) -> None:
        deadline = time.monotonic() + patience
        while not condition():
            rclpy.spin_once(self, timeout_sec=0.1)
            if self._interrupted():
                raise KeyboardInterrupt
            for name, process in self.nodes.items():
                if process.poll() is not None:
                    raise DemoError(f"{name} stopped with status {process.returncode}")
            if time.monotonic() > deadline:
                raise DemoError(f"nothing has happened for {PATIENCE} s")

    def follow(self, total: int, progress: Callable[[float], None]) -> None:
        while (handled := self.state.boxes_placed + len(self.rejected)) < total:
            progress(handled / total)
            if full := next((each for each in self.state.pallets if each.full), None):
                self.ship(full, "is full")
            else:
                self._wait_for_news()
        for pallet in self.state.pallets:
            if pallet.placements:
                self.ship(pallet, "is finished")

    def ship(self, old: msg.PalletState, why: str) -> None:
        request = srv.ChangePallet.Request(station=old.station, replaces=old.number)
        call = self.change.call_async(request)
        self.wait_until(call.done)
        if not call.result().success:
            raise DemoError(f"the pallet cannot be changed: {call.result().reason}")
        self.wait_until(lambda: self.state.pallets[old.station].number != old.number)
        self.turns |= {each.box.id: each.decision for each in old.placements}
        boxes = counted(len(old.placements), "box", "boxes")
        say(f"Station {old.station}: {old.pallet_id} {why}, and leaves with {boxes}")

    def _wait_for_news(self) -> None:
        state, rejected = self.state, len(self.rejected)
        self.wait_until(
            lambda: self.state is not state or len(self.rejected) > rejected,
            math.inf if state.paused else PATIENCE,
        )

    def _on_state(self, state: msg.CellState) -> None:
        self.state = state

    def _on_rejection(self, rejection: msg.Rejection) -> None:
        self.rejected.append(Unplaced(box=box_from(rejection.box), reason=rejection.reason))


def usable_port(wanted: int) -> int:
    access = Access(port=wanted)
    try:
        listen(access).close()
    except InputError:
        say(f"Port {wanted} is not free, so the operator's page takes another")
        return 0
    return wanted


def page_address(log: IO[str]) -> str | None:
    found = re.search(r"page is at (\S+)\n", Path(log.name).read_text(encoding="utf-8"))
    return found[1] if found else None


def run_cell(args: argparse.Namespace, total: int, scratch: Path, log: IO[str]) -> Plan:
    signals: list[int] = []
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, lambda received, _: signals.append(received))
    rclpy.init(args=[], signal_handler_options=SignalHandlerOptions.NO)
    operator = Operator(f"/demo_{os.getpid()}", interrupted=lambda: bool(signals))
    with ExitStack() as running:
        running.callback(rclpy.shutdown)

        def start(name: str, config: Path | None = None, **parameters: object) -> None:
            process = node_process(
                name, parameters, namespace=operator.get_namespace(), params_file=config, output=log
            )
            operator.nodes[name] = running.enter_context(process)

        config, plans = SHARE / "config", scratch / "plans"
        start(
            "planner_node",
            config / "planner.yaml",
            journal_dir=scratch,
            plan_dir=plans,
            open_pallets=STATIONS,
            size_tolerance=SIZE_TOLERANCE,
        )
        pace = {"stage_time": WATCHED_STAGE_TIME} if args.operate else {}
        start("arm_node", None, backend="dry_run", journal_dir=scratch, **pace)
        start("operator_node", port=usable_port(args.port))
        operator.wait_until(lambda: page_address(log))
        say(f"The operator's page: {page_address(log)}")
        operator.wait_until(lambda: operator.state.pallets and operator.change.service_is_ready())
        start(
            "feeder_node",
            config / "feeder.yaml",
            order=args.order,
            period=0.05,
            scanner_error=SCANNER_ERROR,
        )
        if args.operate:
            say("The cell is yours: change its pallets on that page. Ctrl-C ends it")
            with suppress(KeyboardInterrupt):
                operator.wait_until(lambda: False, math.inf)
        else:
            say("It ends with the demo. To work the cell yourself: make demo ARGS=--operate")
            with progress_bar("Stacking") as progress:
                operator.follow(total, progress)
    pallets = [read_plan(path) for path in sorted(plans.glob("*.json"))]
    stacks = tuple(stack for pallet in pallets for stack in pallet.stacks)
    turns = sorted(
        (operator.turns.get(placement.box.id, 0), index)
        for index, stack in enumerate(stacks)
        for placement in stack.placements
    )
    return replace(
        pallets[0] if pallets else Plan(pallet=Pallet(), rules=Rules()),
        stacks=stacks,
        steps=tuple(index for _, index in turns),
        unplaced=tuple(operator.rejected),
    )


def demo(args: argparse.Namespace) -> int:
    order_file, folder = args.order, args.output_dir
    order = read_stream(order_file)
    folder.mkdir(parents=True, exist_ok=True)
    say(f"Feeding {order_file.name}, {len(order.boxes)} boxes, to the planner and a dry_run arm")
    say(f"The cell has {STATIONS} stations, and each box may go on either pallet")
    say(f"Each box is measured with up to {SCANNER_ERROR * 1000:g} mm of error, as on a real line")
    with tempfile.TemporaryDirectory() as scratch, (folder / "demo.log").open("w") as log:
        os.environ["ROS_HOME"] = scratch
        plan = run_cell(args, len(order.boxes), Path(scratch), log)
    if args.operate:  # its pallets and their reports were on the page
        return OK
    show_plan(order.name, plan)
    for what, name in (("plan", "demo.json"), ("page to open in a browser", "demo.html")):
        write_plan(plan, folder / name)
        say(f"The {what}: {folder / name}")
    return FELL_SHORT if plan.unplaced else OK


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("order", nargs="?", type=Path, default=SHARE / "examples" / "mixed.csv")
    parser.add_argument("--output-dir", type=Path, default=Path("out"), metavar="FOLDER")
    parser.add_argument("--port", type=int, default=Access.port, help="of the operator's page")
    parser.add_argument(
        "--operate", action="store_true", help="run slowly until Ctrl-C, and leave the cell to you"
    )
    args = parser.parse_args()
    sys.stdout.reconfigure(line_buffering=True)  # type: ignore[union-attr]
    keep_to_loopback()
    try:
        return demo(args)
    except (InputError, OSError) as error:
        complain("error", str(error))
        return BAD_INPUT
    except DemoError as error:
        complain("error", f"{error}; see {args.output_dir / 'demo.log'}")
        return FELL_SHORT
    except KeyboardInterrupt:
        return 128 + signal.SIGINT


if __name__ == "__main__":
    sys.exit(main())
