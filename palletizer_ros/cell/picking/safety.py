"""A stop of the robot's own, such as a protective stop, which lasts until a person ends it."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from threading import Lock


class SafetyLatch:
    """Any thread may use it."""

    def __init__(self) -> None:
        self._lock = Lock()
        self._trips = 0
        self.obstacle = ""  # why the robot cannot move now
        self.cause = ""  # the first obstacle since the last reset; empty: the arm may work

    def report(self, obstacle: str) -> None:
        """Note what the robot says now. That it can move again does not reset the latch."""
        with self._lock:
            self.obstacle = obstacle
            self.cause = self.cause or obstacle
            self._trips += bool(obstacle)

    @contextmanager
    def resetting(self) -> Iterator[None]:
        """Reset the latch once the block has succeeded, if the robot was free all through it."""
        with self._lock:
            trips, was_free = self._trips, not self.obstacle
        yield
        with self._lock:
            if was_free and trips == self._trips:
                self.cause = ""
