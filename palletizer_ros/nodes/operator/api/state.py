"""The cell's state, once or as a stream."""

from __future__ import annotations

import asyncio
from collections.abc import AsyncIterator
from contextlib import suppress
from functools import lru_cache, partial
from typing import Annotated

from fastapi import APIRouter, Query, Response
from fastapi.responses import StreamingResponse

from .. import translation
from ..mirror import Picture
from ..refusal import RefusalError
from .answers import State, as_json
from .context import Cell, Context

_HEARTBEAT = 1.0  # s
_LEAST_INTERVAL = 0.05  # s between two states of a stream

router = APIRouter(tags=["state"])

QueueLimit = Annotated[int, Query(ge=0, description="the most waiting boxes to list")]


class EventStream(StreamingResponse):
    media_type = "text/event-stream"


@router.get("/state", response_model=State)
async def get_state(cell: Cell, queue_limit: QueueLimit = translation.MAX_BOXES) -> Response:
    """Stations, placed boxes, queue, orders, arm and alarms."""
    return Response(_state(cell.mirror.picture, queue_limit), media_type="application/json")


@router.get("/events", response_class=EventStream, status_code=200)
async def get_events(cell: Cell, queue_limit: QueueLimit = 100) -> EventStream:
    """Server-sent events, each with one line of JSON.

    - `state`: a State, at once and at each change. A slow reader skips to the latest.
    - `finished`: a Pallet, for each that is finished while the stream is open.
    - `alive`: `{}`, after each second with nothing else.
    """
    return EventStream(_events(cell, queue_limit))


@lru_cache(maxsize=2)  # all who watch share one text
def _state(picture: Picture, queue_limit: int) -> str:
    return as_json(picture.state(queue_limit))


async def _events(cell: Context, queue_limit: int) -> AsyncIterator[str]:
    changed = asyncio.Event()
    watcher = partial(asyncio.get_running_loop().call_soon_threadsafe, changed.set)
    cell.mirror.watchers.add(watcher)
    finished = _Finished(cell)
    changed.set()
    try:
        await finished.news(cell.mirror.picture)  # learns which were finished before
        while not cell.closing.is_set():
            try:
                await asyncio.wait_for(changed.wait(), _HEARTBEAT)
            except asyncio.TimeoutError:
                yield _event("alive", "{}")
                continue
            changed.clear()
            picture = cell.mirror.picture
            yield _event("state", _state(picture, queue_limit))
            for pallet in await finished.news(picture):
                yield _event("finished", pallet)
            await asyncio.sleep(_LEAST_INTERVAL)
    finally:
        cell.mirror.watchers.discard(watcher)


class _Finished:
    """Tells one stream of each pallet once."""

    def __init__(self, cell: Context) -> None:
        self._link = cell.link
        self._count: int | None = None
        self._told: set[int] | None = None

    async def news(self, picture: Picture) -> list[str]:
        count = picture.cell.message.pallets_finished if picture.cell else None
        if count == self._count or not picture.planner_online:
            return []
        # If the planner does not answer, the next state asks again.
        with suppress(RefusalError, asyncio.TimeoutError):
            listed = await asyncio.wait_for(self._link.call("list_pallets"), _HEARTBEAT)
            numbers = {pallet.number for pallet in listed.pallets}
            new = set() if self._told is None else numbers - self._told
            self._count, self._told = count, numbers
            pallets = (each for each in reversed(listed.pallets) if each.number in new)
            return [as_json(translation.pallet(each)) for each in pallets]
        return []


def _event(name: str, data: str) -> str:
    return f"event: {name}\ndata: {data}\n\n"
