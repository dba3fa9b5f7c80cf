"""The one thread on which the arm does everything that blocks."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import Future as ThreadFuture
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

from rclpy.node import Node
from rclpy.task import Future

Result = TypeVar("Result")


class Worker:
    """Runs jobs one at a time, while the node's executor stays free to deliver their answers."""

    def __init__(self, node: Node) -> None:
        self._node = node
        self._thread = ThreadPoolExecutor(max_workers=1)

    async def run(self, job: Callable[..., Result], *arguments: Any) -> Result:
        executor = self._node.executor
        done = Future(executor=executor)

        def finish(_: ThreadFuture[Result]) -> None:
            done.set_result(None)
            executor.wake()

        work = self._thread.submit(job, *arguments)
        work.add_done_callback(finish)
        await done
        return work.result()

    def close(self, last_job: Callable[[], None]) -> None:
        """Let the jobs that are under way end; they need the executor to do so."""
        last = self._thread.submit(last_job)
        while not last.done():
            self._node.executor.spin_once(timeout_sec=0.05)
        self._thread.shutdown()
