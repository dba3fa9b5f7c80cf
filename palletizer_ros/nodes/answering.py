"""A service's answer reaches a client that has only just been discovered.

A request can arrive before the client's way back is known. Fast DDS then waits 100 ms and drops the
answer, and a client that has no timeout waits for ever (ros2/ros2#1253). A node that restarts under
a waiting host is the likeliest case.
"""

from __future__ import annotations

import warnings
from typing import Any

from rclpy.clock import Clock
from rclpy.node import Node
from rclpy.service import Service

PERIOD = 0.5  # s between tries, each of which can hold the node up for those 100 ms
RETRIES = 20

_DROPPED = "failed to send response"  # rclpy's warning, which is its only sign of the loss


class Resender:
    """Takes over a service's `send_response`."""

    def __init__(self, node: Node, service: Service, clock: Clock) -> None:
        self._node, self._clock = node, clock
        self._name, self._send = service.srv_name, service.send_response
        service.send_response = self._answer

    def _answer(self, response: Any, header: Any, retries: int = RETRIES) -> None:
        if self._is_sent(response, header):
            return
        if not retries:
            self._node.get_logger().warning(
                f"A call of {self._name} was carried out, but its client cannot be reached"
            )
            return

        def again() -> None:
            self._node.destroy_timer(timer)
            self._answer(response, header, retries - 1)

        timer = self._node.create_timer(PERIOD, again, clock=self._clock)

    def _is_sent(self, response: Any, header: Any) -> bool:
        with warnings.catch_warnings(record=True) as caught:
            warnings.filterwarnings("always", _DROPPED)
            self._send(response, header)
        return not any(str(each.message).startswith(_DROPPED) for each in caught)


def resend_dropped_answers(node: Node, clock: Clock) -> None:
    """For every service that the node has by now."""
    for service in node.services:
        Resender(node, service, clock)
