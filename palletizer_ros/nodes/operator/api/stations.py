"""The line's pause, and what is done at a station."""

from __future__ import annotations

from typing import Annotated

from fastapi import APIRouter, Path

from ....model.options import MAX_STATIONS
from .answers import Done
from .context import Cell
from .requests import Change, Finish, Pause, Service

router = APIRouter(tags=["stations"])

Station = Annotated[int, Path(ge=0, lt=MAX_STATIONS, description="counts from 0")]


@router.put("/paused")
async def set_paused(cell: Cell, pause: Pause) -> Done:
    """Pause after the box that is under way, or resume. This is not a safety stop."""
    await cell.link.do("set_paused", data=pause.paused)
    return Done()


@router.post("/stations/{station}/finish")
async def finish_pallet(cell: Cell, station: Station, finish: Finish) -> Done:
    """Give a pallet no further box. It then waits to be changed."""
    answer = await cell.link.do("finish_pallet", station=station, number=finish.pallet_number)
    return Done(note=answer.reason)


@router.post("/stations/{station}/change")
async def change_pallet(cell: Cell, station: Station, change: Change) -> Done:
    """The pallet has left, and an empty one is in its place. The arm may then start."""
    answer = await cell.do_or_withdraw(
        "change_pallet",
        change.withdraw,
        station=station,
        replaces=change.pallet_number,
        pallet_id=change.new_pallet_id,
    )
    return Done(note=answer.reason)


@router.put("/stations/{station}/service")
async def set_service(cell: Cell, station: Station, service: Service) -> Done:
    """Take a station out of service, or back. The arm may then start."""
    answer = await cell.link.do(
        "set_station", station=station, out_of_service=not service.in_service
    )
    return Done(note=answer.reason)
