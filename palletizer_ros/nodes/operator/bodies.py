"""A request's body, within its limits."""

from __future__ import annotations

import asyncio
import json
from typing import Any

from starlette.requests import Request

from .refusal import RefusalError

MAX_BODY = 64_000  # bytes
MAX_LARGE_BODY = 5_000_000  # bytes, for the routes that take a whole order
UPLOAD = "/api/order-files"  # the one route whose body is not JSON

_LARGE = (UPLOAD, "/api/boxes/batch", "/api/orders", "/api/plans")
_PATIENCE = 60  # s for a whole body to arrive


async def read_body(request: Request) -> bytes:
    path = request.scope["path"]
    limit = MAX_LARGE_BODY if path in _LARGE else MAX_BODY
    try:
        body = await asyncio.wait_for(_up_to(limit, request), _PATIENCE)
    except asyncio.TimeoutError:
        raise RefusalError(408, "too_slow", f"the body did not come within {_PATIENCE} s") from None
    if body and path != UPLOAD:
        kind = request.headers.get("content-type", "").partition(";")[0].strip().lower()
        if kind != "application/json":
            raise RefusalError(415, "not_json", "send the header Content-Type: application/json")
        _check_json(body)
    return body


def check_text(value: Any) -> None:
    """Refuse text, anywhere in a parsed document, that a ROS message cannot carry."""
    if isinstance(value, dict):
        value = [*value, *value.values()]
    if isinstance(value, list):
        for part in value:
            check_text(part)
    elif isinstance(value, str) and ("\0" in value or not _is_unicode(value)):
        raise RefusalError(422, "invalid", f"{value[:40]!r} has a NUL or half a surrogate pair")


async def _up_to(limit: int, request: Request) -> bytes:
    too_large = RefusalError(413, "too_large", f"the limit here is {limit:,} bytes")
    if int(request.headers.get("content-length", 0)) > limit:
        raise too_large
    body = bytearray()
    async for chunk in request.stream():
        body += chunk
        if len(body) > limit:
            raise too_large
    return bytes(body)


def _check_json(body: bytes) -> None:
    try:
        check_text(json.loads(body))
    except RecursionError:
        raise RefusalError(400, "not_json", "the body is nested too deeply") from None
    except ValueError as error:
        raise RefusalError(400, "not_json", f"the body is not JSON: {error}") from None


def _is_unicode(text: str) -> bool:
    try:
        text.encode()
    except UnicodeEncodeError:
        return False
    return True
