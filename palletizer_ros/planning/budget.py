"""When a search stops."""

from __future__ import annotations

import math
import os
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

MAX_THREADS = 8

_stop: ContextVar[Callable[[], bool] | None] = ContextVar("stop", default=None)


@contextmanager
def stopped_by(stop: Callable[[], bool] | None) -> Iterator[None]:
    """Give this `stop` to each budget that is made within, on this thread, and has none."""
    token = _stop.set(stop)
    try:
        yield
    finally:
        _stop.reset(token)


def threads() -> int:
    """How many cores a search uses. Plans do not depend on it."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(MAX_THREADS, cores or 1)


class Budget:
    """An allowance of the kernel's work, which unlike time is the same on every run.

    `seconds` or the caller's `stop` end the search early, but a first stack is still finished.
    Even that ends at `cut_off`, a reading of `time.monotonic`.
    `progress` is told of all work that is spent.
    """

    def __init__(
        self,
        *,
        work: float,
        seconds: float | None = None,
        cut_off: float = math.inf,
        stop: Callable[[], bool] | None = None,
        progress: Callable[[float], None] | None = None,
    ) -> None:
        self.work, self.seconds, self.cut_off, self.stop = work, seconds, cut_off, stop
        self.spent = 0.0
        self._start = time.monotonic()
        self._progress = progress

    @property
    def left(self) -> float:
        """Work still allowed; under a time limit, no more than the pace so far can do."""
        left = self.work - self.spent
        if self.seconds is not None and self.spent:
            elapsed = max(1e-6, time.monotonic() - self._start)
            left = min(left, self.spent * (self.seconds / elapsed - 1))
        return 0 if self.interrupted else max(0, left)

    @property
    def seconds_left(self) -> float | None:
        if self.seconds is None:
            return None
        return max(0, self.seconds - (time.monotonic() - self._start))

    @property
    def interrupted(self) -> bool:
        late = self.seconds is not None and time.monotonic() - self._start >= self.seconds
        return late or (self.stop is not None and self.stop())

    @property
    def is_cut_off(self) -> bool:
        return time.monotonic() >= self.cut_off

    def spend(self, work: float) -> None:
        self.spent += work
        if self._progress:
            self._progress(work)
