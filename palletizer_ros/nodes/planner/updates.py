"""The services that say what has happened to the pallet."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

from rclpy.callback_groups import MutuallyExclusiveCallbackGroup
from rclpy.node import Node

from ... import msg
from ...cell.answers import outcome_from
from ...cell.cell import Cell
from ...cell.errands import Errand
from ...cell.loads import Described
from ...cell.measuring import Measurement
from ...model import MAX_ID_LENGTH, Box, InputError
from ...model.fitting import rounded_for
from ...srv import ChangePallet, ConfirmPlacement, RemoveBox
from ..conversions import lying_from, measurement_from
from .background import Background
from .diagnostics import Diagnostics
from .messages import arrival_from, blamed_on, give_ids
from .settings import MAX_LOAD_SIZE

Begin = Callable[[Any], Errand[Any] | None]  # takes a request


class UpdateServices:
    """Each takes its calls in turn. Their checks run on another thread, and hold up no other."""

    def __init__(
        self,
        node: Node,
        cell: Cell,
        diagnostics: Diagnostics,
        *,
        frame: str,
        served: Callable[[], None],
    ) -> None:
        self._node, self._cell, self._diagnostics = node, cell, diagnostics
        self._frame, self._served = frame, served
        self._pallet, self._rules = cell.ledger.palletizer.pallet, cell.ledger.palletizer.rules
        self._background = Background(node)
        self._offer(ConfirmPlacement, "confirm_placement", self._confirm)
        self._offer(ChangePallet, "change_pallet", self._change)
        self._offer(RemoveBox, "remove_box", self._remove)

    def _offer(self, kind: type, name: str, begin: Begin) -> None:
        async def serve(request: object, response: Any) -> Any:
            try:
                with self._cell.held():
                    response.reason = await self._carry_out(begin, request)
            except InputError as error:
                response.reason = str(error)
                self._diagnostics.refused(response.reason)
            else:
                response.success = True
                if response.reason:
                    self._node.get_logger().warning(response.reason)
            self._served()
            return response

        group = MutuallyExclusiveCallbackGroup()
        self._node.create_service(kind, name, serve, callback_group=group)

    async def _carry_out(self, begin: Begin, request: object) -> str:
        """Returns a warning, or nothing. Begins again when the record changes during a check."""
        while errand := begin(request):
            finding = await self._background.result(errand.check)
            if errand.revision in (None, self._cell.ledger.revision):
                return errand.finish(finding)
        return ""

    def _confirm(self, request: ConfirmPlacement.Request) -> Errand[Any] | None:
        measured = request.measured_pose

        def measure(box: Box) -> Measurement:
            self._check_frame("measured_pose", measured.header.frame_id)
            return measurement_from(box, measured.pose, "measured_pose")

        return self._cell.begin_confirm(
            request.box_id,
            outcome_from(request.outcome),
            measure if measured.header.frame_id else None,
            decision=request.decision,
        )

    def _change(self, request: ChangePallet.Request) -> Errand[Any]:
        if (size := len(request.placements)) > MAX_LOAD_SIZE:
            raise InputError(f"{size} placements are over the limit of {MAX_LOAD_SIZE}")
        give_ids([each.box for each in request.placements], self._cell.free_ids())
        describe = partial(self._describe, request.placements)
        return self._cell.begin_change(request.pallet_id, describe, withdraw=request.withdraw)

    def _describe(self, placements: list[msg.Placement]) -> Described:
        load = []
        for placement in placements:
            with blamed_on(placement.box.id):
                arrival = arrival_from(placement.box)
                self._check_frame("pose", placement.pose.header.frame_id)
                box = rounded_for(arrival.box, self._pallet, self._rules)
                load.append((arrival, lying_from(placement, box, self._rules.size_tolerance)))
        return load

    def _remove(self, request: RemoveBox.Request) -> Errand[Any] | None:
        return self._cell.begin_remove(request.box_id, withdraw=request.withdraw)

    def _check_frame(self, name: str, given: str) -> None:
        if given not in ("", self._frame):
            raise InputError(
                f"{name} must be in the frame {self._frame!r}, not {given[:MAX_ID_LENGTH]!r}"
            )
