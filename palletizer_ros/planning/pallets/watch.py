"""The caller's hooks into a running plan."""

from __future__ import annotations

from collections.abc import Callable


class Watch:
    def __init__(
        self,
        *,
        boxes: int,
        progress: Callable[[float], None] | None,
        stop: Callable[[], bool] | None,
    ) -> None:
        self.stop = stop
        self._boxes, self._progress = boxes, progress
        self._shown = 0.0

    def advance(self, boxes: float) -> None:
        """Report that the work for about this many more boxes is done."""
        if self._progress:
            self._shown = min(1, self._shown + boxes / self._boxes)
            self._progress(self._shown)

    def finish(self) -> None:
        if self._progress:
            self._progress(1.0)
