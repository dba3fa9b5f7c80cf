"""The poses of a run, as lines of JSON, from which it can be drawn."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from ..colours import colour_of
from .cartons import Carton, size_of
from .contact import Array
from .snapshot import Snapshot

_INTERVAL = 0.089  # s


class Recording:
    """A line has the time, and what has changed since the line before.

    `links` and `boxes` give the top three rows of poses, in the world; null is a box that has left.
    `new` gives a box's size and colour when it first appears.
    """

    def __init__(self, file: Path) -> None:
        self._file = file.open("w", encoding="utf-8", buffering=1)
        self._time = 0.0
        self._boxes: dict[str, Any] = {}

    def note(self, now: Snapshot, links: Iterable[str], cartons: Mapping[str, Carton]) -> None:
        if now.time - self._time < _INTERVAL:
            return
        boxes = {key: _rows(pose) for key in cartons if (pose := now.box(key)) is not None}
        line = {
            "time": now.time,
            "links": {name: _rows(now.link(name)) for name in links},
            "new": {
                key: {"size": list(size_of(carton.real)), "colour": colour_of(carton.real)}
                for key, carton in cartons.items()
                if key in boxes and key not in self._boxes
            },
            "boxes": {
                key: boxes.get(key)
                for key in self._boxes | boxes
                if boxes.get(key) != self._boxes.get(key)
            },
        }
        self._file.write(json.dumps(line, separators=(",", ":")) + "\n")
        self._time, self._boxes = now.time, boxes

    def close(self) -> None:
        self._file.close()


def _rows(pose: Array) -> Any:
    return pose[:3].round(3).tolist()
