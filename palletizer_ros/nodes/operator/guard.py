"""What stands before every route: the check of who asks, the limits, and the log of actions."""

from __future__ import annotations

import asyncio
import hmac
from collections.abc import Callable
from contextlib import suppress
from urllib.parse import urlsplit

from starlette.requests import ClientDisconnect, Request
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from .bodies import UPLOAD, read_body
from .refusal import RefusalError
from .settings import Access, is_loopback

_PUBLIC = ("/", "/openapi.json")  # they say nothing of the cell
_COOKIE = "palletizer_token"  # begins the name; the page adds the port, which cookies ignore
_LINGER = 2.0  # s
_MOST_LOGGED = 400  # characters of a body
_HEADERS = [
    (b"cache-control", b"no-store"),
    (b"x-content-type-options", b"nosniff"),
    (b"x-frame-options", b"DENY"),  # or another site could lay its buttons over ours
]


class Guard:
    """Wraps an ASGI application."""

    def __init__(self, app: ASGIApp, access: Access, log: Callable[[str], None]) -> None:
        self._app, self._access, self._log = app, access, log

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        request = Request(scope, receive)
        client = request.client.host if request.client else "?"
        what = _printable(f"{client} {request.method} {scope['path']}")
        try:
            self._check_sender(request)
            body = await read_body(request)
        except ClientDisconnect:
            return
        except RefusalError as refusal:
            self._log(f"{what} -> {refusal.status} {_printable(str(refusal))}")
            await _refuse(refusal, receive, send)
            return

        is_action = request.method not in ("GET", "HEAD")
        if is_action:  # before it is done, so that a crash hides nothing
            self._log(f"{what} {_summary(scope, body)}")
        unread: list[Message] = [{"type": "http.request", "body": body}]
        status = 0

        async def replay() -> Message:
            return unread.pop() if unread else await receive()

        async def answer(message: Message) -> None:
            nonlocal status
            if message["type"] == "http.response.start":
                status = message["status"]
                message = {**message, "headers": [*message["headers"], *_HEADERS]}
            elif is_action and status >= 400:
                self._log(f"{what} -> {status} {_shown(message.get('body', b''))}")
            await send(message)

        await self._app(scope, replay, answer)

    def _check_sender(self, request: Request) -> None:
        host = request.headers.get("host", "").lower()
        if not self._is_ours(host, request.scope["server"][0]):
            detail = f"{host!r} is not a name of this server; if it is, add it to allowed_hosts"
            raise RefusalError(403, "foreign_host", detail)
        origin = request.headers.get("origin")
        if origin is not None and origin.lower() not in (f"http://{host}", f"https://{host}"):
            raise RefusalError(403, "foreign_origin", f"a page of {origin!r} may not call the cell")
        if self._access.token and request.scope["path"] not in _PUBLIC and not self._knows(request):
            raise RefusalError(401, "token", "send the header Authorization: Bearer TOKEN")

    def _is_ours(self, host: str, address: str) -> bool:
        """Another name is that of a foreign site, whose DNS may point here. The port is free,
        since a tunnel changes it."""
        try:
            name = urlsplit(f"//{host}").hostname or ""
        except ValueError:
            return False
        return name in self._access.names or name == address or is_loopback(name)

    def _knows(self, request: Request) -> bool:
        scheme, _, bearer = request.headers.get("authorization", "").partition(" ")
        offered = [value for name, value in request.cookies.items() if name.startswith(_COOKIE)]
        if scheme.lower() == "bearer":
            offered.append(bearer.strip())
        token = self._access.token.encode()
        return any(hmac.compare_digest(each.encode(), token) for each in offered)


async def _refuse(refusal: RefusalError, receive: Receive, send: Send) -> None:
    """Answer at once, but hang up a little later: a client that is still sending would
    otherwise get a broken pipe in place of the reason."""

    async def discard() -> None:
        while (await receive()).get("more_body"):
            pass

    response = refusal.response()
    headers = [*response.raw_headers, *_HEADERS, (b"connection", b"close")]
    await send({"type": "http.response.start", "status": refusal.status, "headers": headers})
    await send({"type": "http.response.body", "body": response.body, "more_body": True})
    with suppress(asyncio.TimeoutError):
        await asyncio.wait_for(discard(), _LINGER)
    await send({"type": "http.response.body"})


def _summary(scope: Scope, body: bytes) -> str:
    if scope["path"] == UPLOAD:
        return f"{_shown(scope['query_string'])} ({len(body)} bytes)"
    return _shown(body)


def _shown(body: bytes) -> str:
    return _printable(body[: 4 * _MOST_LOGGED].decode(errors="replace"))


def _printable(text: str) -> str:
    """One line of limited length, so that a request cannot forge an entry."""
    line = "".join(sign if sign.isprintable() else " " for sign in text[:_MOST_LOGGED])
    return line + "…" * (len(text) > _MOST_LOGGED)
