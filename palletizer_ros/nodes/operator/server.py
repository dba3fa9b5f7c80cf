"""uvicorn, on a thread of its own."""

from __future__ import annotations

import errno
import socket
from threading import Thread

import uvicorn
from starlette.types import ASGIApp

from ...model import InputError
from .settings import Access

_MOST_CONNECTIONS = 256
_GRACE = 2  # s that a request gets to end when the node does


def listen(access: Access) -> socket.socket:
    """Done before the server starts, so that a failure is a bad parameter with a plain cause."""
    family = socket.AF_INET6 if ":" in access.host else socket.AF_INET
    try:
        listener = socket.create_server((access.host, access.port), family=family)
    except (OSError, TypeError) as error:  # the second for a name that cannot be encoded
        if getattr(error, "errno", None) == errno.EADDRINUSE:
            raise InputError(
                f"port {access.port} of {access.host} is in use by another program: "
                "choose another port, or 0 for any free one"
            ) from None
        raise InputError(f"cannot listen on host {access.host!r}: {error}") from None
    # Connections inherit it. Without it, each small answer waits 40 ms for an acknowledgement.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def address_of(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    return f"http://[{host}]:{port}/" if ":" in host else f"http://{host}:{port}/"


class Server:
    def __init__(self, app: ASGIApp, listener: socket.socket) -> None:
        config = uvicorn.Config(
            app,
            lifespan="off",
            ws="none",
            log_level="warning",
            proxy_headers=False,  # or a client could choose its own name in the log
            server_header=False,
            limit_concurrency=_MOST_CONNECTIONS,
            timeout_graceful_shutdown=_GRACE,
        )
        self._server = uvicorn.Server(config)
        self._thread = Thread(target=self._server.run, args=([listener],), daemon=True)
        self._thread.start()

    def check(self) -> None:
        if not self._thread.is_alive():
            raise RuntimeError("the web server has ended")

    def close(self) -> None:
        self._server.should_exit = True
        self._thread.join(_GRACE + 1)
