"""Blocking calls, for threads other than the executor's: in a callback they would deadlock."""

from __future__ import annotations

import time
from threading import Event
from typing import Any

from rclpy.client import Client
from rclpy.task import Future

from ...cell.picking import StageError

_POLL = 0.02  # s, the longest that an interruption goes unseen


def finished(future: Future, timeout: float, *, unless: Event | None = None) -> bool:
    """Wait for a future, for `timeout` seconds at most or until `unless` is set."""
    done = Event()
    future.add_done_callback(lambda _: done.set())
    deadline = time.monotonic() + timeout
    while not future.done() and time.monotonic() < deadline and not (unless and unless.is_set()):
        done.wait(_POLL)
    return bool(future.done())


def call(client: Client, request: Any, timeout: float, *, unless: Event | None = None) -> Any:
    """A service's answer. Raises `StageError` when there is none."""
    if not client.service_is_ready():
        raise StageError(f"the service {client.srv_name} is not running")
    future = client.call_async(request)
    if not finished(future, timeout, unless=unless):
        client.remove_pending_request(future)
        raise StageError(f"the service {client.srv_name} did not answer within {timeout:g} s")
    return future.result()
