"""Offline: how the order's time limit is shared among its pallets, and kept."""

from __future__ import annotations

import copy
import math
import time

from ...model import InputError

GRACE = 1.0  # s past the limit in which boxes are still placed, with no search

_LEAST_A_BOX = 0.0002  # s that placing a box takes with no search, at the least


class Deadline:
    def __init__(self, limit: float | None, boxes: int) -> None:
        """Refuses a limit in which so many boxes cannot be placed."""
        self._limit = limit or math.inf
        self._end = time.monotonic() + self._limit
        self.cut_off = self._end + GRACE  # when even the placing ends, by `time.monotonic`
        if (needed := boxes * _LEAST_A_BOX) > self._limit + GRACE:
            raise InputError(
                f"time_limit: {boxes} boxes take {needed:.0f} s or more even with no search, and "
                f"the limit is {limit:g} s; raise it, or leave it out and set effort to 0"
            )

    def part(self, share: float) -> Deadline:
        """For one of several orders: its search ends after this share of the time that is left."""
        part = copy.copy(self)
        if (seconds := self.seconds_for(share)) is not None:
            part._end = time.monotonic() + seconds
        return part

    def seconds_for(self, share: float) -> float | None:
        """This share of the time that is left; None if there is no limit."""
        return None if self._end == math.inf else max(0, self._end - time.monotonic()) * share

    @property
    def has_passed(self) -> bool:
        return time.monotonic() >= self.cut_off

    @property
    def reason(self) -> str:
        return f"time_limit: the {self._limit:g} s ran out before its turn"
