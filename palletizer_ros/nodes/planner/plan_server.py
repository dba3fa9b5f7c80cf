"""The `plan_order` action."""

from __future__ import annotations

import math
from collections.abc import Callable
from contextlib import suppress
from functools import partial

from rclpy.action import ActionServer, CancelResponse
from rclpy.action.server import ServerGoalHandle
from rclpy.callback_groups import ReentrantCallbackGroup
from rclpy.node import Node

from ... import msg
from ...action import PlanOrder
from ...cell.answers import summary
from ...cell.ledger import Ledger
from ...cell.records import made_up_ids, offers_for
from ...files.plans.plan_json import to_json
from ...model import Box, InputError, Options, Plan
from ...planning import plan
from ..executor import strict
from .background import Background
from .diagnostics import Diagnostics
from .messages import arrival_message, arrivals_from, give_ids, offer_message
from .settings import MAX_GOAL_SIZE, Reporting

_PROGRESS_STEP = 0.01


class _OvertakenError(Exception):
    """The search has been told to take less time than it began with."""


class PlanServer:
    """Plans one order at a time, under the cell's settings.

    A rejected goal carries no reason, so a bad one is accepted and then aborted with its reason.
    """

    def __init__(
        self, node: Node, ledger: Ledger, reporting: Reporting, diagnostics: Diagnostics
    ) -> None:
        self._node, self._ledger, self._reporting = node, ledger, reporting
        self._diagnostics, self._background = diagnostics, Background(node)
        self._busy = False
        self._server = ActionServer(
            node,
            PlanOrder,
            "plan_order",
            strict(node, self._execute),
            cancel_callback=lambda _: CancelResponse.ACCEPT,
            callback_group=ReentrantCallbackGroup(),
        )

    async def _execute(self, goal: ServerGoalHandle) -> PlanOrder.Result:
        if (size := len(goal.request.boxes)) > MAX_GOAL_SIZE:
            result = PlanOrder.Result(reason=f"{size} boxes are over the limit of {MAX_GOAL_SIZE}")
        elif self._busy:
            result = PlanOrder.Result(reason="another order is being planned")
        else:
            self._busy = True
            result = await self._background.result(partial(self._plan, goal))
            self._busy = False
        if goal.is_cancel_requested:
            result.success, result.reason = False, "cancelled; this is the best plan so far"
            goal.canceled()
        elif result.success:
            goal.succeed()
        else:
            self._diagnostics.refused(result.reason)
            goal.abort()
        return result

    def _plan(self, goal: ServerGoalHandle) -> PlanOrder.Result:
        reported = -1.0

        def progress(share: float) -> None:
            nonlocal reported
            if share >= reported + _PROGRESS_STEP or share == 1 > reported:
                reported = share
                goal.publish_feedback(PlanOrder.Feedback(progress=float(share)))

        try:
            give_ids(goal.request.boxes, made_up_ids())
            arrivals = arrivals_from(goal.request.boxes)
            planned = self._search([arrival.box for arrival in arrivals], goal, progress)
        except InputError as error:
            return PlanOrder.Result(reason=str(error))
        by_id = {arrival.box.id: arrival for arrival in arrivals}
        stamp = self._node.get_clock().now().nanoseconds
        if warning := summary(planned.warnings):
            self._node.get_logger().warning(warning)
        offers = [
            offers_for(stack, by_id, str(number), stamp, planned.arm)
            for number, stack in enumerate(planned.stacks, start=1)
        ]
        return PlanOrder.Result(
            success=True,
            reason=warning,
            placements=[
                offer_message(next(offers[index]), self._reporting) for index in planned.steps
            ],
            unplaced=[
                msg.Rejection(box=arrival_message(by_id[left.box.id]), reason=left.reason)
                for left in planned.unplaced
            ],
            plan_json=to_json(planned),
        )

    def _search(
        self, boxes: list[Box], goal: ServerGoalHandle, progress: Callable[[float], None]
    ) -> Plan:
        """Begins again under the new options when `effort` or `time_limit` is lowered."""

        def stop(begun_with: Options) -> bool:
            if goal.is_cancel_requested:
                return True
            if _is_hastier(self._ledger.options, begun_with):
                raise _OvertakenError
            return False

        while True:
            settings = self._ledger.stations[0].palletizer
            with suppress(_OvertakenError):
                return plan(
                    boxes,
                    settings.pallet,
                    rules=settings.rules,
                    options=settings.options,
                    arm=settings.arm,
                    progress=progress,
                    stop=partial(stop, settings.options),
                )


def _is_hastier(new: Options, old: Options) -> bool:
    return new.effort < old.effort or (new.time_limit or math.inf) < (old.time_limit or math.inf)
