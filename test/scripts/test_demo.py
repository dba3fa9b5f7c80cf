import os
import signal
import socket
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import pytest

from palletizer_ros.checking import check_plan
from palletizer_ros.files import read_plan

DEMO = Path(__file__).parents[2] / "scripts" / "demo.py"


def start(tmp_path, *arguments):
    command = [sys.executable, DEMO, "--port", "0", *arguments, "--output-dir", tmp_path]
    return subprocess.Popen(command, stdout=subprocess.PIPE, text=True, start_new_session=True)


def nodes_of(demo):
    """The processes in the demo's namespace."""
    found = []
    for entry in Path("/proc").glob("[0-9]*/cmdline"):
        with suppress(OSError):
            if f"__ns:=/demo_{demo.pid}".encode() in entry.read_bytes().split(b"\0"):
                found.append(entry.parent.name)
    return found


def wait_for(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def test_the_demo_changes_pallets_and_saves_the_plan_and_the_page(tmp_path):
    order = tmp_path / "order.csv"
    order.write_text("sku,length,width,height,quantity\nbig,1100,700,800,5\npole,3000,90,90,1\n")
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        with start(tmp_path, order, "--port", str(port)) as demo:
            output, _ = demo.communicate(timeout=120)
    assert f"Port {port} is not free" in output
    assert "The operator's page: http://127.0.0.1:" in output
    assert demo.returncode == 1  # as `palletize plan` does when a box is left over
    assert output.count(" is full") == 1
    plan = read_plan(tmp_path / "demo.json")
    assert [len(stack.placements) for stack in plan.stacks] == [2, 2, 1]
    assert [stack.station for stack in plan.stacks[:2]] == [0, 1]
    assert [left.box.sku for left in plan.unplaced] == ["pole"]
    assert (plan.rules.gap, check_plan(plan)) == (10, [])
    assert "pole" in (tmp_path / "demo.html").read_text()
    assert nodes_of(demo) == []


@pytest.mark.parametrize(("sent", "status"), [(signal.SIGINT, 130), (signal.SIGKILL, -9)])
def test_an_interrupted_demo_leaves_no_process(tmp_path, sent, status):
    with start(tmp_path) as demo:
        wait_for(lambda: len(nodes_of(demo)) == 4)
        os.killpg(demo.pid, sent)
        assert demo.wait(60) == status
    wait_for(lambda: not nodes_of(demo))
