"""The planner node. Every callback runs on one thread; only the searches run on others."""

from __future__ import annotations

import os
import sys
import time
from collections.abc import Callable
from functools import partial
from typing import Any, NoReturn

from rclpy.callback_groups import ReentrantCallbackGroup
from rclpy.event_handler import PublisherEventCallbacks
from rclpy.node import Node
from rclpy.publisher import Publisher
from rclpy.qos import QoSProfile
from rclpy.task import Future

from ... import msg
from ...cell.answers import Answer, Result, outcome_from
from ...cell.cell import Cell, Question
from ...cell.database import JournalError
from ...cell.measuring import Measurement
from ...cell.policy import MAX_WAITING, Policy
from ...cell.records import Arrival, Offer
from ...model import (
    MAX_ID_LENGTH,
    Arm,
    Box,
    InputError,
    Options,
    Pallet,
    Placement,
    Rules,
    Unplaced,
)
from ...planning import Palletizer
from ...srv import ChangePallet, ConfirmPlacement, PlaceBox, RemoveBox
from ..conversions import lying_from, measurement_from
from ..parameters import declare, follow, journal_dir
from ..qos import LOSSLESS
from ..running import run, steady_clock
from .background import Background
from .diagnostics import Diagnostics
from .messages import arrival_from, arrival_message, arrivals_from, blamed_on, offer_message
from .orders import OrderServer
from .outlets import PlacementOutlet, StateOutlet
from .settings import CHANGEABLE, MAX_LOAD_SIZE, Reporting

_PATIENCE = 1.0  # s that a question for the outstanding placement waits for a running decision


class PlannerNode(Node):
    def __init__(self) -> None:
        super().__init__("planner_node")
        options = declare(self, Options, changeable=CHANGEABLE)
        policy = declare(self, Policy, changeable=CHANGEABLE)
        self._reporting = declare(self, Reporting)
        folder = journal_dir(self)
        self._cell = Cell(
            folder,
            self,
            pallet=declare(self, Pallet),
            rules=declare(self, Rules),
            options=options,
            arm=declare(self, Arm),
            policy=policy,
            clock=lambda: self.get_clock().now().nanoseconds,
        )
        ledger = self._cell.ledger
        # Making a Palletizer reads the weights file, so a bad one is refused.
        follow(self, (options, policy), self._configure, lambda new, _: Palletizer(options=new))

        self._background = Background(self)
        self._deciding = False
        self._sleepers: list[Future] = []
        self._diagnostics = Diagnostics(self, self._cell, self._reporting.stall_time)
        self._state = StateOutlet(self, ledger, self._reporting)
        self._placements = PlacementOutlet(self, has_arm=not policy.auto_confirm)
        self._rejections = self.create_publisher(
            msg.Rejection, "rejections", QoSProfile(depth=MAX_WAITING // 10)
        )
        self._orders = OrderServer(self, ledger, self._reporting, self._diagnostics)
        self.create_subscription(msg.Box, "boxes", self._on_box, LOSSLESS)
        # Reentrant, so that other calls are answered while one waits for its decision.
        group = ReentrantCallbackGroup()
        self.create_service(PlaceBox, "place_box", self._on_place_box, callback_group=group)
        self.create_service(
            ConfirmPlacement, "confirm_placement", partial(self._serve, self._confirm)
        )
        self.create_service(ChangePallet, "change_pallet", partial(self._serve, self._change))
        self.create_service(RemoveBox, "remove_box", partial(self._serve, self._remove))

        self.get_logger().info(
            f"Pallet {ledger.deck.id!r} has {len(ledger.load)} boxes and {len(ledger.waiting)} "
            f"wait, by the journal in {folder}"
        )
        self._cell.resume()
        self._changed()

    def create_publisher(self, *arguments: Any, **keywords: Any) -> Publisher:
        # rclpy's default warnings would be polled at every wake-up, and subscribers log them too.
        quiet = PublisherEventCallbacks(use_default_callbacks=False)
        return super().create_publisher(*arguments, **{"event_callbacks": quiet, **keywords})

    def destroy_node(self) -> None:
        self._cell.close()
        super().destroy_node()

    # The cell's listener

    def offered(self, offer: Offer) -> None:
        if not self._cell.policy.auto_confirm:
            self._state.publish_soon()
        self._placements.publish(offer_message(offer, self._reporting))

    def rejected(self, arrival: Arrival, reason: str) -> None:
        self._reject(arrival_message(arrival), reason)

    def finishing(self) -> None:
        self._state.publish_state()
        ledger = self._cell.ledger
        self.get_logger().info(f"Pallet {ledger.deck.id!r} leaves with {len(ledger.load)} boxes")

    # Callbacks

    def _on_box(self, message: msg.Box) -> None:
        message.id = message.id or next(self._cell.free_ids())
        try:
            self._cell.accept(arrival_from(message))
        except InputError as error:
            self._reject(message, str(error))
        self._changed()

    async def _on_place_box(
        self, request: PlaceBox.Request, response: PlaceBox.Response
    ) -> PlaceBox.Response:
        answer = await (self._place(request.box) if request.box.id else self._outstanding())
        if answer.offer:
            response.placement = offer_message(answer.offer, self._reporting)
        elif request.box.id:
            self._diagnostics.refused(answer.reason)
        response.result, response.reason = int(answer.result), answer.reason
        response.confirmed = answer.confirmed
        return response

    async def _place(self, message: msg.Box) -> Answer:
        try:
            arrival = arrival_from(message)
        except InputError as error:
            return Answer(Result.INVALID, str(error))
        while (answer := self._cell.place(arrival)) is None:
            question = None if self._deciding else self._cell.question()
            if question and question.palletizer.options.effort == 0:
                # With no search, deciding is quicker than handing the work to a thread.
                self._decided(question, time.monotonic(), question.decide())
            else:
                self._decide()
                await self._next_decision()
        return answer

    async def _outstanding(self) -> Answer:
        deadline = time.monotonic() + _PATIENCE
        while (answer := self._cell.outstanding()) is None:
            if (left := deadline - time.monotonic()) <= 0:
                return Answer(Result.BUSY, "a placement is being decided: ask again")
            alarm = self.create_timer(left, self._wake, clock=steady_clock())
            await self._next_decision()
            self.destroy_timer(alarm)
        return answer

    def _serve(self, act: Callable[..., None], request: object, response: Any) -> Any:
        try:
            act(request)
        except InputError as error:
            response.reason = str(error)
            self._diagnostics.refused(response.reason)
        else:
            response.success = True
            self._changed()
        return response

    def _confirm(self, request: ConfirmPlacement.Request) -> None:
        measured, frame = request.measured_pose, self._reporting.pallet_frame

        def measure(box: Box) -> Measurement:
            _check_frame("measured_pose", measured.header.frame_id, frame)
            return measurement_from(box, measured.pose, "measured_pose")

        outcome = outcome_from(request.outcome)
        self._cell.confirm(request.box_id, outcome, measure if measured.header.frame_id else None)

    def _change(self, request: ChangePallet.Request) -> None:
        if (size := len(request.placements)) > MAX_LOAD_SIZE:
            raise InputError(f"{size} placements are over the limit of {MAX_LOAD_SIZE}")
        arrivals = arrivals_from([each.box for each in request.placements], self._cell.free_ids())
        load = []
        for arrival, placement in zip(arrivals, request.placements, strict=True):
            with blamed_on(arrival.box.id):
                _check_frame("pose", placement.pose.header.frame_id, self._reporting.pallet_frame)
                load.append((arrival, lying_from(placement, arrival.box)))
        self._cell.change_pallet(request.pallet_id, load, withdraw=request.withdraw)

    def _remove(self, request: RemoveBox.Request) -> None:
        self._cell.remove(request.box_id, withdraw=request.withdraw)

    def _configure(self, options: Options, policy: Policy) -> None:
        self._cell.configure(options, policy)
        self._changed()

    def _reject(self, box: msg.Box, reason: str) -> None:
        self._rejections.publish(msg.Rejection(box=box, reason=reason))
        self._diagnostics.refused(f"box {box.id[:MAX_ID_LENGTH]!r}: {reason}")

    # Deciding

    def _changed(self) -> None:
        if self._cell.ledger.status.outstanding is None:
            self._placements.withdraw()
        self._state.publish_soon()
        self._decide()

    def _decide(self) -> None:
        if not self._deciding and (question := self._cell.question()):
            self._deciding = True
            self._background.run(
                question.decide, partial(self._decided, question, time.monotonic())
            )

    def _decided(self, question: Question, started: float, decision: Placement | Unplaced) -> None:
        self._deciding = False
        self._diagnostics.decided(time.monotonic() - started)
        self._cell.resolve(question, decision)
        self._changed()
        self._wake()

    def _next_decision(self) -> Future:
        self._sleepers.append(Future())
        return self._sleepers[-1]

    def _wake(self) -> None:
        while self._sleepers:
            self._sleepers.pop().set_result(None)


def _check_frame(name: str, given: str, wanted: str) -> None:
    if given not in ("", wanted):
        raise InputError(f"{name} must be in the frame {wanted!r}, not {given[:MAX_ID_LENGTH]!r}")


def main() -> NoReturn:
    # The executor gives up the GIL often, and by default waits 5 ms to get it back from a search.
    sys.setswitchinterval(0.0005)
    status = run(PlannerNode, fatal=(JournalError,))
    # The journal is closed. A search may still be in the kernel, and Python's own exit aborts then.
    sys.stderr.flush()
    os._exit(status)
