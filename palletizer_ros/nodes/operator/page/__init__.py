"""The operator's page: one document, with its style and its script in it."""

from __future__ import annotations

import base64
import hashlib
from functools import cache
from pathlib import Path
from string import Template

from fastapi import APIRouter
from fastapi.responses import HTMLResponse

from ....files.report.drawing import joined, script_with

_FOLDER = Path(__file__).parent
_SCRIPTS = (
    "widgets.js",
    "connection.js",
    "dialog.js",
    "actions.js",
    "removing.js",
    "situations.js",
    "banner.js",
    "stations.js",
    "progress.js",
    "orders.js",
    "pallets.js",
    "page.js",
)

router = APIRouter(tags=["page"])


@router.get("/", response_class=HTMLResponse)
async def get_page() -> HTMLResponse:
    """The operator's page."""
    text, policy = _page()
    return HTMLResponse(text, headers={"Content-Security-Policy": policy})


@cache
def _page() -> tuple[str, str]:
    """The document, and a policy under which no other script runs and no other server is asked."""
    style, script = joined(_FOLDER, "page.css"), script_with(_FOLDER, *_SCRIPTS)
    policy = (
        f"default-src 'none'; script-src {_hash(script)}; style-src {_hash(style)}; "
        "connect-src 'self'; img-src data:; base-uri 'none'; form-action 'none'"
    )
    return Template(joined(_FOLDER, "page.html")).substitute(style=style, script=script), policy


def _hash(text: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()}'"
