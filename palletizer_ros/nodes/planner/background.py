"""Slow work on other threads, while everything else stays on the executor's."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from threading import Thread
from typing import Any, TypeVar

from rclpy.exceptions import InvalidHandle
from rclpy.node import Node
from rclpy.task import Future as Awaited

Product = TypeVar("Product")


class Background:
    def __init__(self, node: Node) -> None:
        self._finished: deque[tuple[Future[Any], Callable[[Any], None]]] = deque()
        self._guard = node.create_guard_condition(self._deliver)

    def run(self, work: Callable[[], Product], then: Callable[[Product], None]) -> None:
        """Call `then` on the executor's thread. An error in `work` is raised there too."""
        self._start(work, lambda outcome: then(outcome.result()))

    async def result(self, work: Callable[[], Product]) -> Product:
        """What `work` returns or raises, for a callback to await."""
        delivered = Awaited()
        self._start(work, delivered.set_result)
        outcome: Future[Product] = await delivered
        return outcome.result()

    def _start(self, work: Callable[[], Product], then: Callable[[Future[Product]], None]) -> None:
        def task() -> None:
            outcome: Future[Product] = Future()
            try:
                outcome.set_result(work())
            except Exception as error:
                outcome.set_exception(error)
            self._finished.append((outcome, then))
            with suppress(InvalidHandle):  # the node is shutting down
                self._guard.trigger()

        # A daemon, because a search may outlast anyone's patience at shutdown.
        Thread(target=task, daemon=True).start()

    def _deliver(self) -> None:
        while self._finished:
            outcome, then = self._finished.popleft()
            then(outcome)
