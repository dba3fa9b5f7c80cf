"""The planner node. Every callback runs on one thread; only searches and checks run on others."""

from __future__ import annotations

import os
import sys
import time
from typing import Any, NoReturn

from rclpy.callback_groups import ReentrantCallbackGroup
from rclpy.event_handler import PublisherEventCallbacks
from rclpy.node import Node
from rclpy.publisher import Publisher
from rclpy.task import Future

from ... import msg
from ...cell.answers import Answer, Cause, RefusedBoxError, Result
from ...cell.cell import Cell
from ...cell.database import JournalError
from ...cell.policy import Policy
from ...cell.records import Arrival, Offer
from ...cell.station import Station
from ...model import MAX_ID_LENGTH, InputError, Options, Pallet, Rules
from ...planning import Palletizer
from ...srv import PlaceBox
from ..parameters import declare, follow, journal_dir
from ..qos import LOSSLESS, REMEMBERED
from ..running import run, steady_clock
from .background import Background
from .controls import ControlServices
from .decider import Decider
from .desk import Desk
from .diagnostics import Diagnostics
from .host import HostServices
from .messages import Reuse, arrival_from, arrival_message, offer_message, rejection_message
from .outlets import NextOutlet, PlacementOutlet, StateOutlet
from .plan_server import PlanServer
from .settings import CHANGEABLE, Foresight, declare_stations
from .updates import UpdateServices
from .watch import Watch

_PATIENCE = 1.0  # s that a question for the outstanding placement waits for a running decision


class PlannerNode(Node):
    def __init__(self) -> None:
        super().__init__("planner_node")
        options = declare(self, Options, changeable=CHANGEABLE)
        policy = declare(self, Policy, changeable=CHANGEABLE)
        arms, self._reporting = declare_stations(self, options.open_pallets)
        self._cell = cell = Cell(
            journal_dir(self),
            self,
            pallet=declare(self, Pallet),
            rules=declare(self, Rules),
            options=options,
            arm=arms,
            policy=policy,
            standing=declare(self, Foresight).orders(self.get_logger().warning),
            clock=lambda: self.get_clock().now().nanoseconds,
        )
        # Making a Palletizer reads the weights file, so a bad one is refused.
        follow(self, (options, policy), self._configure, lambda new, _: Palletizer(options=new))

        self._offers: Reuse[Offer, msg.Placement] = Reuse(
            lambda offer: offer_message(offer, self._reporting)
        )
        self._background = Background(self)
        self._sleepers: list[Future] = []
        watch = Watch(self, cell, self._reporting.stall_time, lambda: self._state.publish_cell())
        self._diagnostics = Diagnostics(self, cell.ledger, watch)
        self._state: StateOutlet = StateOutlet(self, cell, watch, self._reporting)
        self._placements = PlacementOutlet(self, has_arm=not policy.auto_confirm)
        self._next = NextOutlet(self, self._reporting)
        self._decider = Decider(cell, self._background, self._diagnostics, self._changed)
        self._rejections = self.create_publisher(msg.Rejection, "rejections", REMEMBERED)
        self._plans = PlanServer(self, cell.ledger, self._reporting, self._diagnostics)
        self.create_subscription(msg.Box, "boxes", self._on_box, LOSSLESS)
        # Reentrant, so that other calls are answered while one waits for its decision.
        group = ReentrantCallbackGroup()
        self.create_service(PlaceBox, "place_box", self._on_place_box, callback_group=group)
        desk = Desk(self, self._background, self._diagnostics, served=self._changed)
        UpdateServices(desk, cell, self._reporting.frames)
        HostServices(desk, cell)
        ControlServices(desk, cell, self.get_logger().info)

        self._introduce()
        cell.resume()
        self._changed()

    def _introduce(self) -> None:
        ledger = self._cell.ledger
        pallets = (f"{each.deck.id!r} has {len(each.load)} boxes" for each in ledger.stations)
        self.get_logger().info(
            f"Pallet {', '.join(pallets)} and {len(ledger.waiting)} wait, "
            f"by the journal in {ledger.path.parent}"
        )

    def create_publisher(self, *arguments: Any, **keywords: Any) -> Publisher:
        # rclpy's default warnings would be polled at every wake-up, and subscribers log them too.
        quiet = PublisherEventCallbacks(use_default_callbacks=False)
        return super().create_publisher(*arguments, **{"event_callbacks": quiet, **keywords})

    def destroy_node(self) -> None:
        self._cell.close()
        super().destroy_node()

    # The cell's listener

    def offered(self, offer: Offer) -> None:
        if offer.warning:
            self.get_logger().warning(offer.warning)
        if not self._cell.policy.auto_confirm:
            self._state.publish_soon()
        self._placements.publish(self._offers.one(offer))

    def rejected(self, arrival: Arrival, reason: str) -> None:
        self._reject(arrival_message(arrival), RefusedBoxError(Cause.NEVER_FITS, reason))

    def finishing(self, station: Station) -> None:
        self._state.publish_state()
        self.get_logger().info(f"Pallet {station.deck.id!r} leaves with {len(station.load)} boxes")

    # Callbacks

    def _on_box(self, message: msg.Box) -> None:
        message.id = message.id or next(self._cell.free_ids())
        try:
            self._cell.accept(arrival_from(message))
        except InputError as error:
            self._reject(message, error)
        self._changed()

    async def _on_place_box(
        self, request: PlaceBox.Request, response: PlaceBox.Response
    ) -> PlaceBox.Response:
        answer = await (self._place(request.box) if request.box.id else self._outstanding())
        response.result, response.reason = int(answer.result), answer.reason
        response.station = answer.offer.station if answer.offer else answer.station
        if answer.offer:
            response.placement = self._offers.one(answer.offer)
            response.reason = answer.offer.warning
        elif request.box.id:
            self._diagnostics.refused(answer.reason)
        response.confirmed = answer.confirmed
        return response

    async def _place(self, message: msg.Box) -> Answer:
        try:
            arrival = arrival_from(message)
        except InputError as error:
            return Answer(Result.INVALID, str(error))
        while (answer := self._cell.dispatcher.place(arrival)) is None:
            # With no search, deciding is quicker than handing the work to a thread.
            if self._cell.ledger.options.effort == 0 and self._decider.decide_here():
                continue
            if self._decider.go_on():
                self._changed()
            else:
                await self._next_decision()
        return answer

    async def _outstanding(self) -> Answer:
        deadline = time.monotonic() + _PATIENCE
        while (answer := self._cell.dispatcher.outstanding()) is None:
            if (left := deadline - time.monotonic()) <= 0:
                return Answer(Result.BUSY, "a placement is being decided: ask again")
            alarm = self.create_timer(left, self._wake, clock=steady_clock())
            await self._next_decision()
            self.destroy_timer(alarm)
        return answer

    def _configure(self, options: Options, policy: Policy) -> None:
        self._cell.configure(options, policy)
        self._changed()

    def _reject(self, box: msg.Box, error: InputError) -> None:
        rejection = rejection_message(box, error)
        rejection.header.stamp = self.get_clock().now().to_msg()
        self._rejections.publish(rejection)
        self._diagnostics.refused(f"box {box.id[:MAX_ID_LENGTH]!r}: {error}")

    # Deciding

    def _changed(self) -> None:
        self._decider.go_on()
        if self._cell.ledger.status.outstanding is None:
            self._placements.withdraw()
        self._next.show(self._cell.lookahead.expected())
        self._state.publish_soon()
        self._wake()

    def _next_decision(self) -> Future:
        self._sleepers.append(Future())
        return self._sleepers[-1]

    def _wake(self) -> None:
        while self._sleepers:
            self._sleepers.pop().set_result(None)


def main() -> NoReturn:
    # The executor gives up the GIL often, and by default waits 5 ms to get it back from a search.
    sys.setswitchinterval(0.0005)
    status = run(PlannerNode, fatal=(JournalError,))
    # The journal is closed. A search may still be in the kernel, and Python's own exit aborts then.
    sys.stderr.flush()
    os._exit(status)
