"""The operator node. ROS runs on the main thread, and the web server on another."""

from __future__ import annotations

from threading import Event

from rclpy.node import Node

from ..parameters import declare
from ..running import run, steady_clock
from .api.app import make_app
from .api.context import Context
from .guard import Guard
from .link import Link
from .mirror import Mirror
from .server import Server, address_of, listen
from .settings import Access

_PERIOD = 0.5  # s


class OperatorNode(Node):
    def __init__(self) -> None:
        super().__init__("operator_node")
        access = declare(self, Access)
        listener = listen(access)
        address = address_of(listener)
        self._cell = Context(mirror=Mirror(self), link=Link(self), closing=Event())
        self._server = Server(Guard(make_app(self._cell), access, self._log), listener)
        self.create_timer(_PERIOD, self._watch, clock=steady_clock())
        self._log(f"The operator's page is at {address}")

    def destroy_node(self) -> None:
        self._cell.closing.set()
        self._server.close()
        self._cell.link.close()
        super().destroy_node()

    def _log(self, line: str) -> None:
        self.get_logger().info(line)

    def _watch(self) -> None:
        self._server.check()
        self._cell.mirror.notice_silence()


def main() -> int:
    return run(OperatorNode)
