"""Finished pallets, and their papers."""

from __future__ import annotations

import json
from collections.abc import Callable
from typing import Annotated, Any

from fastapi import APIRouter, Path, Query
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import HTMLResponse

from ....files.plans.plan_json import from_document
from ....files.report import to_page, to_sheet
from ....model import Plan
from .. import translation
from ..refusal import RefusalError
from .answers import Pallet, PalletWithPlan
from .context import Cell, Context
from .requests import MAX_COUNTER

router = APIRouter(tags=["pallets"])

Number = Annotated[int, Path(ge=1, le=MAX_COUNTER)]
Limit = Annotated[int, Query(ge=0, le=1_000_000, description="the most to list; 0: all")]


@router.get("/pallets")
async def list_pallets(cell: Cell, limit: Limit = 0) -> list[Pallet]:
    """The finished pallets that the journal keeps, the last one first."""
    answer = await cell.link.call("list_pallets", limit=limit)
    return [translation.pallet(summary) for summary in answer.pallets]


@router.get("/pallets/{number}")
async def get_pallet(cell: Cell, number: Number) -> PalletWithPlan:
    """A pallet with every box's place: a finished one, or one in the cell as it is now."""
    answer = await _fetch(cell, number)
    summary = translation.pallet(answer.pallet)
    return PalletWithPlan(**dict(summary), plan=json.loads(answer.plan_json))


@router.get("/pallets/{number}/report", response_class=HTMLResponse)
async def get_report(cell: Cell, number: Number) -> str:
    """The pallet in 3D and layer by layer, as a page."""
    return await _paper(cell, number, to_page)


@router.get("/pallets/{number}/sheet", response_class=HTMLResponse)
async def get_sheet(cell: Cell, number: Number) -> str:
    """What the pallet is and holds, as a page to print."""
    return await _paper(cell, number, to_sheet)


async def _paper(cell: Context, number: int, write: Callable[[Plan], str]) -> str:
    text = (await _fetch(cell, number)).plan_json
    return await run_in_threadpool(lambda: write(from_document(json.loads(text))))


async def _fetch(cell: Context, number: int) -> Any:
    answer = await cell.link.call("get_pallet", number=number)
    if not answer.success:
        raise RefusalError(404, "no_pallet", answer.reason)
    return answer
