"""What the planner's services have in common."""

from __future__ import annotations

from collections.abc import Awaitable, Callable
from typing import Any

from rclpy.callback_groups import MutuallyExclusiveCallbackGroup
from rclpy.node import Node

from ...model import InputError
from .background import Background
from .diagnostics import Diagnostics

# Takes a request and fills in its response, where a `reason` is a warning. An InputError refuses.
Serve = Callable[[Any, Any], Awaitable[None] | None]


class Desk:
    """Each service takes its calls in turn, and others are answered while one awaits its work."""

    def __init__(
        self,
        node: Node,
        background: Background,
        diagnostics: Diagnostics,
        *,
        served: Callable[[], None],
    ) -> None:
        self.node, self.background = node, background
        self._diagnostics, self._served = diagnostics, served

    def offer(self, kind: type, name: str, serve: Serve, *, changes: bool = True) -> None:
        """For a service whose response has `success` and `reason`."""

        async def answer(request: object, response: Any) -> Any:
            try:
                if pending := serve(request, response):
                    await pending
            except InputError as error:
                response.reason = str(error)
                self._diagnostics.refused(response.reason)
            else:
                response.success = True
                if response.reason:
                    self.node.get_logger().warning(response.reason)
            if changes:
                self._served()
            return response

        group = MutuallyExclusiveCallbackGroup()
        self.node.create_service(kind, name, answer, callback_group=group)

    def served(self) -> None:
        """Call it after a change by a service that is not offered here."""
        self._served()
