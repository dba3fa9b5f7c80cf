"""Blocking calls, for threads other than the executor's: in a callback they would deadlock."""

from __future__ import annotations

import time
from collections.abc import Callable
from threading import Event
from typing import Any

from rclpy.client import Client
from rclpy.node import Node
from rclpy.task import Future

from ...cell.picking import StageError

_DISCOVERY = 2.0  # s that a node just started may need to find a service
_POLL = 0.02  # s, the longest that an interruption goes unseen


def finished(future: Future, timeout: float, *, unless: Event | None = None) -> bool:
    """Wait for a future, for `timeout` seconds at most or until `unless` is set."""
    done = Event()
    future.add_done_callback(lambda _: done.set())
    deadline = time.monotonic() + timeout
    while not future.done() and time.monotonic() < deadline and not (unless and unless.is_set()):
        done.wait(_POLL)
    return bool(future.done())


def from_executor(node: Node, request: Callable[[], Future]) -> Future:
    """Make an action client's request on the executor's thread.

    From any other, a quick answer can arrive before rclpy has noted the request, and is dropped.
    """

    async def answer() -> Any:
        return await request()

    return node.executor.create_task(answer)


def call(client: Client, request: Any, timeout: float, *, unless: Event | None = None) -> Any:
    """A service's answer. Raises `StageError` when there is none."""
    if not client.wait_for_service(_DISCOVERY):
        raise StageError(f"the service {client.srv_name} is not running")
    future = client.call_async(request)
    if not finished(future, timeout, unless=unless):
        client.remove_pending_request(future)
        if unless and unless.is_set():
            raise StageError("the node is shutting down")
        raise StageError(f"the service {client.srv_name} did not answer within {timeout:g} s")
    return future.result()
