"""The routes as one application, with one form for every refusal."""

from __future__ import annotations

from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException

from .... import __version__
from ....model import InputError
from .. import page
from ..bodies import MAX_BODY, MAX_LARGE_BODY
from ..refusal import RefusalError
from . import arm, boxes, orders, pallets, state, stations
from .answers import Problem
from .context import Context

_DESCRIPTION = f"""Lengths are in mm and weights in kg. Every write is safe to repeat.

A body may have {MAX_BODY:,} bytes, or {MAX_LARGE_BODY:,} where it holds an order.
"""
_REFUSALS: dict[int | str, dict[str, Any]] = {
    422: {"model": Problem, "description": "A bad value"},
    "4XX": {"model": Problem, "description": "Refused; nothing has changed"},
    "5XX": {"model": Problem, "description": "The cell does not answer; repeat the request"},
}
_MOST_FAULTS = 5  # in one refusal
_NUMBER_KINDS = ("int", "float")  # pydantic 2 adds each to the place of a bad number


def make_app(context: Context) -> FastAPI:
    app = FastAPI(
        title="Palletizer cell",
        version=__version__,
        description=_DESCRIPTION,
        responses=_REFUSALS,
        generate_unique_id_function=lambda route: route.name,
        docs_url=None,  # both need the internet
        redoc_url=None,
    )
    app.state.context = context
    app.include_router(page.router)
    for subject in (state, boxes, orders, stations, pallets, arm):
        app.include_router(subject.router, prefix="/api")
    for kind in (RefusalError, InputError, RequestValidationError, HTTPException):
        app.add_exception_handler(kind, _refuse)
    # The guard asks for the token, so FastAPI does not know of it.
    description = app.openapi()
    description["components"]["securitySchemes"] = {"token": {"type": "http", "scheme": "bearer"}}
    description["security"] = [{}, {"token": []}]
    return app


async def _refuse(_: Request, error: Exception) -> Response:
    if isinstance(error, RefusalError):
        return error.response()
    if isinstance(error, HTTPException):
        return RefusalError(error.status_code, "no_route", error.detail).response()
    detail = _faults(error) if isinstance(error, RequestValidationError) else str(error)
    return RefusalError(422, "invalid", detail).response()


def _faults(error: RequestValidationError) -> str:
    by_place: dict[str, str] = {}
    for fault in error.errors():
        names = [str(name)[:40] for name in fault["loc"] if name not in _NUMBER_KINDS]
        by_place.setdefault(".".join(names[1:] or names), fault["msg"])
    return "; ".join([f"{place}: {text}" for place, text in by_place.items()][:_MOST_FAULTS])
