"""The services that say what has happened to a pallet."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from ... import msg
from ...cell.answers import outcome_from
from ...cell.cell import Cell
from ...cell.errands import Errand
from ...cell.loads import Described
from ...cell.measuring import Measurement
from ...cell.records import Offer
from ...model import MAX_ID_LENGTH, InputError
from ...model.fitting import rounded_for
from ...srv import ChangePallet, ConfirmPlacement, RemoveBox
from ..conversions import lying_from, measurement_from
from .desk import Desk
from .messages import arrival_from, blamed_on, give_ids
from .settings import MAX_LOAD_SIZE

Begin = Callable[[Any], Errand[Any] | None]  # takes a request


class UpdateServices:
    """Their checks run on another thread, and hold up no other call."""

    def __init__(self, desk: Desk, cell: Cell, frames: Sequence[str]) -> None:
        self._desk, self._cell, self._frames = desk, cell, frames
        self._pallet, self._rules = cell.ledger.pallet, cell.ledger.rules
        self._offer(ConfirmPlacement, "confirm_placement", self._confirm)
        self._offer(ChangePallet, "change_pallet", self._change)
        self._offer(RemoveBox, "remove_box", self._remove)

    def _offer(self, kind: type, name: str, begin: Begin) -> None:
        async def serve(request: object, response: Any) -> None:
            with self._cell.dispatcher.held():
                response.reason = await self._carry_out(begin, request)

        self._desk.offer(kind, name, serve)

    async def _carry_out(self, begin: Begin, request: object) -> str:
        """Returns a warning, or nothing. Begins again when the record changes during a check."""
        while errand := begin(request):
            finding = await self._desk.background.result(errand.check)
            if errand.revision in (None, self._cell.ledger.revision):
                return errand.finish(finding)
        return ""

    def _confirm(self, request: ConfirmPlacement.Request) -> Errand[Any] | None:
        measured = request.measured_pose

        def measure(offer: Offer) -> Measurement:
            self._check_frame("measured_pose", measured.header.frame_id, offer.station)
            return measurement_from(offer.placement.box, measured.pose, "measured_pose")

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
        describe = partial(self._describe, request.placements, request.station)
        return self._cell.begin_change(
            request.pallet_id,
            describe,
            withdraw=request.withdraw,
            station=request.station,
            replaces=request.replaces,
        )

    def _describe(self, placements: list[msg.Placement], station: int) -> Described:
        load = []
        for placement in placements:
            with blamed_on(placement.box.id):
                arrival = arrival_from(placement.box)
                self._check_frame("pose", placement.pose.header.frame_id, station)
                box = rounded_for(arrival.box, self._pallet, self._rules)
                load.append((arrival, lying_from(placement, box, self._rules.size_tolerance)))
        return load

    def _remove(self, request: RemoveBox.Request) -> Errand[Any] | None:
        return self._cell.begin_remove(request.box_id, withdraw=request.withdraw)

    def _check_frame(self, name: str, given: str, station: int) -> None:
        frame = self._frames[station]
        if given not in ("", frame):
            raise InputError(
                f"{name} must be in the frame {frame!r}, not {given[:MAX_ID_LENGTH]!r}"
            )
