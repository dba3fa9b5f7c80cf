"""Every failure in a callback ends the node, with its traceback, whatever rclpy makes of it."""

from __future__ import annotations

from collections.abc import Awaitable, Callable
from typing import Any, TypeVar

from rclpy.action.server import ServerGoalHandle
from rclpy.executors import SingleThreadedExecutor
from rclpy.node import Node
from rclpy.task import Task

Result = TypeVar("Result")


class StrictExecutor(SingleThreadedExecutor):
    """Its `spin_once` raises what any callback has raised.

    rclpy looks only at the task that it has just run. From 7.1.9 on, a callback that has awaited
    goes on inside another task, so its exception is never looked at (ros2/rclpy#1642).
    """

    def __init__(self, **keywords: Any) -> None:
        super().__init__(**keywords)
        self._begun: set[Task] = set()

    def wait_for_ready_callbacks(self, *arguments: Any, **keywords: Any) -> Any:
        ready = super().wait_for_ready_callbacks(*arguments, **keywords)
        self._begun.add(ready[0])
        return ready

    def spin_once(self, timeout_sec: float | None = None) -> None:
        try:
            super().spin_once(timeout_sec)
        finally:
            ended = {task for task in self._begun if task.done() or task.cancelled()}
            self._begun -= ended
        for task in ended:
            task.result()


def strict(
    node: Node, execute: Callable[[ServerGoalHandle], Awaitable[Result]]
) -> Callable[[ServerGoalHandle], Awaitable[Result]]:
    """For an action's execute callback, whose failure rclpy would log and then pass over."""

    def fail(error: Exception) -> None:
        raise error

    async def guarded(goal: ServerGoalHandle) -> Result:
        try:
            return await execute(goal)
        except Exception as error:
            node.executor.create_task(fail, error)
            raise

    return guarded
