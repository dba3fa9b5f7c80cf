"""No failure in a callback is silent. Each node here is real, and runs in a process of its own."""

import os
import subprocess
import sys

import pytest

PROGRAM = """
import sys
from rclpy.action import ActionClient, ActionServer
from rclpy.node import Node
from rclpy.task import Future
from palletizer_ros.action import PlanOrder
from palletizer_ros.nodes.executor import strict
from palletizer_ros.nodes.running import run

class Failing(Node):
    def __init__(self):
        super().__init__("failing")
        self.go = Future()
        self.timer = self.create_timer(0.05, getattr(self, sys.argv[1]))

    async def fail(self, *_):
        await self.go
        raise ValueError("the cause")

    async def after_an_await(self):
        self.executor.create_task(self.go.set_result, None)
        await self.fail()

    def inside_another_task(self):
        # As rclpy does from 7.1.9 on, so that this is tested on every version.
        self.timer.cancel()
        task = self.executor.create_task(self.fail)
        self.timer = self.create_timer(0.05, lambda: (self.go.set_result(None), task()))

    def in_an_action(self):
        self.timer.cancel()
        self.go.set_result(None)
        self.server = ActionServer(self, PlanOrder, "order", strict(self, self.fail))
        self.client = ActionClient(self, PlanOrder, "order")
        self.client.wait_for_server()
        self.client.send_goal_async(PlanOrder.Goal())

sys.exit(run(Failing))
"""


@pytest.mark.parametrize("where", ["after_an_await", "inside_another_task", "in_an_action"])
def test_a_failure_ends_the_node_with_its_traceback(where):
    namespace = f"__ns:=/failing_{os.getpid()}"
    command = [sys.executable, "-c", PROGRAM, where, "--ros-args", "-r", namespace]
    done = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert done.returncode == 1
    assert "Traceback" in done.stderr and "ValueError: the cause" in done.stderr
