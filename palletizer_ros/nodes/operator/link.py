"""Calls from the web server's thread to the cell's services."""

from __future__ import annotations

import asyncio
import time
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import Any

from action_msgs.srv import CancelGoal
from rclpy.action import ActionClient
from rclpy.node import Node
from rclpy.task import Future as RosFuture
from std_srvs.srv import SetBool

from ... import action, srv
from .refusal import RefusalError

HALT_ARM = "pick_and_place/_action/cancel_goal"

_SERVICES = {
    "add_boxes": srv.AddBoxes,
    "remove_box": srv.RemoveBox,
    "confirm_placement": srv.ConfirmPlacement,
    "open_order": srv.OpenOrder,
    "close_order": srv.CloseOrder,
    "finish_pallet": srv.FinishPallet,
    "change_pallet": srv.ChangePallet,
    "set_station": srv.SetStation,
    "set_paused": SetBool,
    "list_pallets": srv.ListPallets,
    "get_pallet": srv.GetPallet,
    "recover_arm": srv.ConfirmPlacement,
    HALT_ARM: CancelGoal,
}
_DISCOVERY = 5.0  # s that a call waits for its service to appear
_PATIENCE = 20.0  # s for an answer; checking a removal from a large stack takes seconds
_POLL = 0.05  # s


class Link:
    """rclpy's clients are used on the node's thread alone, since not all are safe on two."""

    def __init__(self, node: Node) -> None:
        self._clients = {name: node.create_client(kind, name) for name, kind in _SERVICES.items()}
        self._planning = ActionClient(node, action.PlanOrder, "plan_order")
        self._errands: SimpleQueue[Callable[[], object]] = SimpleQueue()
        self._bell = node.create_guard_condition(self._run_errands)

    def close(self) -> None:
        self._planning.destroy()

    async def call(self, service: str, **fields: Any) -> Any:
        """The service's response, whether it tells of success or not."""
        client, request = self._clients[service], _SERVICES[service].Request(**fields)
        if not await until(client.service_is_ready, _DISCOVERY):
            raise _absent(service)
        pending = await self._begin(lambda: client.call_async(request))
        try:
            return await _in_time(service, pending)
        finally:
            self._soon(lambda: client.remove_pending_request(pending))

    async def do(self, service: str, **fields: Any) -> Any:
        """The response of a call that has succeeded."""
        response = await self.call(service, **fields)
        if not response.success:
            raise RefusalError(409, "refused", response.reason)
        return response

    async def plan(self, goal: action.PlanOrder.Goal) -> action.PlanOrder.Result:
        """It has no time limit. Cancelling the wait cancels the goal."""
        if not await until(self._planning.server_is_ready, _DISCOVERY):
            raise _absent("plan_order")
        sent = await self._begin(lambda: self._planning.send_goal_async(goal))
        try:
            handle = await _in_time("plan_order", sent)
            if not handle.accepted:
                raise RefusalError(409, "refused", "the planner did not accept the order")
            return (await _outcome(await self._begin(handle.get_result_async))).result
        except asyncio.CancelledError:
            self._soon(lambda: sent.add_done_callback(lambda _: sent.result().cancel_goal_async()))
            raise

    async def _begin(self, begin: Callable[[], RosFuture]) -> RosFuture:
        begun: Future[RosFuture] = Future()

        def errand() -> None:
            if begun.set_running_or_notify_cancel():
                begun.set_result(begin())

        self._soon(errand)
        return await asyncio.wrap_future(begun)

    def _soon(self, errand: Callable[[], object]) -> None:
        self._errands.put(errand)
        self._bell.trigger()

    def _run_errands(self) -> None:
        with suppress(Empty):
            while True:
                self._errands.get_nowait()()


async def until(condition: Callable[[], object], seconds: float) -> bool:
    """Whether the condition has come true in that time."""
    deadline = time.monotonic() + seconds
    while not condition():
        if time.monotonic() > deadline:
            return False
        await asyncio.sleep(_POLL)
    return True


async def _outcome(pending: RosFuture) -> Any:
    ended: Future[Any] = Future()

    def pass_on(_: RosFuture) -> None:
        if ended.set_running_or_notify_cancel():
            ended.set_result(pending.result())

    pending.add_done_callback(pass_on)
    return await asyncio.wrap_future(ended)


async def _in_time(name: str, pending: RosFuture) -> Any:
    try:
        return await asyncio.wait_for(_outcome(pending), _PATIENCE)
    except asyncio.TimeoutError:
        detail = f"{name} has not answered in {_PATIENCE:g} s. It may have been done; ask again"
        raise RefusalError(504, "no_answer", detail) from None


def _absent(name: str) -> RefusalError:
    return RefusalError(503, "not_running", f"nothing serves {name}, so nothing was done")
