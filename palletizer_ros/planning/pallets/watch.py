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

    def left(self, boxes: float) -> None:
        """Report that about this many boxes are still to be placed. The share never falls."""
        if self._progress:
            self._shown = max(self._shown, 1 - boxes / self._boxes)
            self._progress(self._shown)

    def finish(self) -> None:
        if self._progress:
            self._progress(1.0)
