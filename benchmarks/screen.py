"""How soon a confirmation shows on the operator's page, with 200 boxes on two pallets.

The time runs from sending `confirm_placement` to the end of the first frame in which Chromium has
painted the box. Meanwhile the planner decides on the next, at its default effort.
Exits 1 when any takes half a second.
"""

from __future__ import annotations

import argparse
import os
import re
import shutil
import sys
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path
from statistics import median

import rclpy
from palletizer_ros.srv import AddBoxes, ConfirmPlacement, PlaceBox
from playwright.sync_api import Page, sync_playwright
from rcl_interfaces.srv import SetParameters
from rclpy.executors import SingleThreadedExecutor
from rclpy.node import Node
from rclpy.parameter import Parameter
from soak import PATIENCE, call, connect

from palletizer_ros import msg
from palletizer_ros.model import Box
from palletizer_ros.nodes.conversions import box_message
from palletizer_ros.nodes.processes import keep_to_loopback, node_process

BUDGET = 0.5  # s
BOXES = 200
WAITING = 10  # boxes, at the end
TABLET = {"viewport": {"width": 1280, "height": 800}, "device_scale_factor": 1.5}

# Notes when each count of boxes was first on the screen. A task that is queued in an animation
# frame runs once that frame is rendered.
WATCH = """() => {
  window.shown = {};
  new MutationObserver(() => {
    const counts = [...document.querySelectorAll(".station .figures div:first-child dd")];
    const total = counts.reduce((sum, count) => sum + Number(count.textContent), 0);
    requestAnimationFrame(() => setTimeout(() => (shown[total] ??= Date.now() / 1000)));
  }).observe(document.getElementById("stations"), { childList: true, subtree: true });
}"""


def box(number: int) -> msg.Box:
    order_id = f"order-{number % 2}"  # one to each station
    size = {"length": 200, "width": 200, "height": 150}
    return box_message(
        Box(id=f"box-{number}", sku=f"sku-{number % 7}", weight=2, order_id=order_id, **size)
    )


class Arm:
    """Also the scanner, and whoever sets the planner's effort."""

    def __init__(self, node: Node) -> None:
        self._node = node
        self._add = connect(node, AddBoxes, "add_boxes")
        self._place = connect(node, PlaceBox, "place_box")
        self._confirm = connect(node, ConfirmPlacement, "confirm_placement")
        self._set = connect(node, SetParameters, "planner_node/set_parameters")

    def queue(self, count: int) -> None:
        call(self._node, self._add, AddBoxes.Request(boxes=[box(n) for n in range(count)]))

    def set_effort(self, effort: float) -> None:
        parameters = [Parameter("effort", value=effort).to_parameter_msg()]
        call(self._node, self._set, SetParameters.Request(parameters=parameters))

    def stack(self, motion: float = 0.0) -> float:
        """Returns when the confirmation was sent."""
        while (answer := call(self._node, self._place, PlaceBox.Request())).result == answer.BUSY:
            pass
        time.sleep(motion)
        request = ConfirmPlacement.Request(box_id=answer.placement.box.id)
        request.outcome = request.PLACED
        sent = time.time()
        if not call(self._node, self._confirm, request).success:
            sys.exit(f"no box was placed: {answer.reason}")
        return sent


def address_in(log: Path) -> str:
    deadline = time.monotonic() + PATIENCE
    while not (found := re.search(r"http://\S+", log.read_text())):
        if time.monotonic() > deadline:
            sys.exit(f"operator_node did not come up: {log.read_text()}")
        time.sleep(0.1)
    return found[0]


def delay(arm: Arm, page: Page, number: int, motion: float) -> float:
    sent = arm.stack(motion)
    shown = page.wait_for_function(f"() => shown[{number + 1}]", polling=100)
    return float(shown.json_value()) - sent


def measure(folder: Path, count: int, motion: float) -> list[float]:
    node = rclpy.create_node("arm", namespace=f"/screen_{os.getpid()}")
    executor = SingleThreadedExecutor()
    executor.add_node(node)
    with ExitStack() as running:
        log = running.enter_context((folder / "nodes.log").open("w"))
        for name, parameters in {
            "planner_node": {"journal_dir": folder, "open_pallets": 2, "effort": 0},
            "operator_node": {"port": 0},
        }.items():
            process = node_process(name, parameters, namespace=node.get_namespace(), output=log)
            running.enter_context(process)
        arm = Arm(node)
        arm.queue(BOXES + count + WAITING)
        for _ in range(BOXES):
            arm.stack()
        arm.set_effort(1.0)
        chromium = running.enter_context(sync_playwright()).chromium
        browser = chromium.launch(executable_path=shutil.which("chromium"), args=["--disable-gpu"])
        page = browser.new_page(**TABLET)
        page.goto(address_in(folder / "nodes.log"))
        page.wait_for_selector(".station")
        page.evaluate(WATCH)
        return [delay(arm, page, number, motion) for number in range(BOXES, BOXES + count)]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=30, help="confirmations to time")
    parser.add_argument(
        "--motion", type=float, default=1.0, help="seconds from a placement to its confirmation"
    )
    args = parser.parse_args()
    keep_to_loopback()
    rclpy.init(args=[])
    with tempfile.TemporaryDirectory() as folder:
        os.environ["ROS_HOME"] = folder
        delays = measure(Path(folder), args.count, args.motion)
    print(
        f"From {BOXES} boxes on, {len(delays)} confirmations showed after "
        f"{median(delays) * 1000:.0f} ms at the median, and {max(delays) * 1000:.0f} ms at most"
    )
    return int(max(delays) >= BUDGET)


if __name__ == "__main__":
    sys.exit(main())
