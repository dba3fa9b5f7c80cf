"""An answer other than success."""

from __future__ import annotations

from starlette.responses import JSONResponse


class RefusalError(Exception):
    """`cause` is a word for programs, and `detail` a sentence for people."""

    def __init__(self, status: int, cause: str, detail: str) -> None:
        super().__init__(detail)
        self.status, self.cause = status, cause

    def response(self) -> JSONResponse:
        detail = str(self).encode(errors="replace").decode()
        headers = {"WWW-Authenticate": "Bearer"} if self.status == 401 else {}
        return JSONResponse({"cause": self.cause, "detail": detail}, self.status, headers)
