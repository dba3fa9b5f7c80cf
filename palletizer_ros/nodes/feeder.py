"""`feeder_node`: stands in for a conveyor, with an order file or a seeded random stream."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path

from rclpy.node import Node

from .. import msg
from ..cell.policy import MAX_WAITING
from ..files import random_boxes, read_stream
from ..files.dialect import Dialect
from ..generated import as_measured
from ..model import Box
from ..model.settings import setting
from .conversions import exact_box_message
from .parameters import declare
from .qos import LATCHED, LOSSLESS
from .running import run


@dataclass(frozen=True, kw_only=True)
class Stream(Dialect):
    """Which boxes come, how their file is read, and how well they are measured."""

    order: str = setting(str, "", "an order file; empty: a random stream")
    seed: int = setting(int, 0, "seeds the random stream, and the noise", low=0, high=2**31 - 1)
    count: int = setting(int, 0, "how many boxes to feed; 0: no limit", low=0, high=2**31 - 1)
    id_prefix: str = setting(str, "", "put before each id, so that an order can be fed again")
    order_id: str = setting(str, "", "the order of the boxes for which the file names none")
    scanner_error: int = setting(
        int,
        0,
        "the most by which an edge is measured wrong; 0: no noise at all",
        unit="mm",
        low=0,
        high=50,
    )

    def boxes(self, warn: Callable[[str], object]) -> Iterator[Box]:
        """At the sizes that the order gives."""
        source: Iterable[Box] = random_boxes(self.seed)
        if self.order:
            order = read_stream(Path(self.order), self)
            for warning in order.warnings:
                warn(str(warning))
            source = order.boxes
        return (
            replace(box, id=self.id_prefix + box.id, order_id=box.order_id or self.order_id)
            for box in islice(source, self.count or None)
        )


@dataclass(frozen=True, kw_only=True)
class Feed(Stream):
    """And how fast."""

    period: float = setting(float, 0.5, "the time between boxes", unit="s", low=0, high=3600)
    backlog: int = setting(
        int, 100, "the feeder pauses while about this many boxes wait", low=1, high=MAX_WAITING
    )

    def measured_boxes(self, warn: Callable[[str], object]) -> Iterator[Box]:
        boxes = self.boxes(warn)
        return as_measured(boxes, self.seed, self.scanner_error) if self.scanner_error else boxes


class FeederNode(Node):
    def __init__(self) -> None:
        super().__init__("feeder_node")
        named = self.declare_parameter("column", [""]).value  # an empty list would have no type
        self._feed = replace(declare(self, Feed), column=list(filter(None, named)))
        self._boxes = self._feed.measured_boxes(self.get_logger().warning)
        self._fed = 0
        # How many boxes may go before the planner is heard from again; none until it is there.
        self._room = 0
        self._publisher = self.create_publisher(msg.Box, "boxes", LOSSLESS)
        self.create_subscription(msg.PalletState, "pallet_state", self._on_state, LATCHED)
        self._timer = self.create_timer(max(self._feed.period, 0.001), self._on_tick)

    def _on_state(self, state: msg.PalletState) -> None:
        self._room = self._feed.backlog - len(state.waiting)

    def _on_tick(self) -> None:
        if self._room <= 0 or not self._publisher.get_subscription_count():
            return
        box = next(self._boxes, None)
        if box is None:
            self._timer.cancel()
            self.get_logger().info(f"Fed all {self._fed} boxes")
            return
        self._publisher.publish(exact_box_message(box))
        self._fed, self._room = self._fed + 1, self._room - 1


def main() -> int:
    return run(FeederNode)
