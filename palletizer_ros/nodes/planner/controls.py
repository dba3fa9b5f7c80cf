"""The services by which an operator runs the cell, and looks at finished pallets."""

from __future__ import annotations

from collections.abc import Callable

from std_srvs.srv import SetBool

from ...cell.cell import Cell
from ...files.plans.plan_json import to_json
from ...srv import FinishPallet, GetPallet, ListPallets, SetStation
from .desk import Desk
from .messages import summary_message


class ControlServices:
    def __init__(self, desk: Desk, cell: Cell, log: Callable[[str], object]) -> None:
        self._desk, self._cell, self._log = desk, cell, log
        desk.node.create_service(SetBool, "set_paused", self._set_paused)
        desk.offer(SetStation, "set_station", self._set_station)
        desk.offer(FinishPallet, "finish_pallet", self._finish_pallet)
        desk.node.create_service(ListPallets, "list_pallets", self._list_pallets)
        desk.offer(GetPallet, "get_pallet", self._get_pallet, changes=False)

    def _set_paused(self, request: SetBool.Request, response: SetBool.Response) -> SetBool.Response:
        self._cell.set_paused(request.data)
        self._log("Paused" if request.data else "Resumed")
        if request.data and (offer := self._cell.ledger.status.outstanding):
            response.message = f"the placement of {offer.box_id!r} is outstanding, and still holds"
        response.success = True
        self._desk.served()
        return response

    def _set_station(self, request: SetStation.Request, response: SetStation.Response) -> None:
        response.reason = self._cell.set_in_service(request.station, not request.out_of_service)
        self._log(
            f"Station {request.station} is {'out of' if request.out_of_service else 'in'} service"
        )

    def _finish_pallet(self, request: FinishPallet.Request, _: FinishPallet.Response) -> None:
        self._cell.finish_pallet(request.station, request.number)

    def _list_pallets(
        self, request: ListPallets.Request, response: ListPallets.Response
    ) -> ListPallets.Response:
        response.pallets = list(map(summary_message, self._cell.archive.finished(request.limit)))
        return response

    def _get_pallet(self, request: GetPallet.Request, response: GetPallet.Response) -> None:
        summary, plan = self._cell.archive.look_up(request.number)
        response.pallet, response.plan_json = summary_message(summary), to_json(plan)
