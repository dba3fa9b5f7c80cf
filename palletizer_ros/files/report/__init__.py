"""The plan as HTML pages that need no network."""

from __future__ import annotations

import json
from pathlib import Path
from string import Template

from ...model import Plan
from .data import page_data
from .drawing import joined, script_with

_FOLDER = Path(__file__).parent
_VIEWS = ("tip.js", "marks.js", "rounds.js", "layers.js", "overview.js", "page.js")


def to_page(plan: Plan) -> str:
    """The report: every pallet in 3D and layer by layer."""
    return _filled("Pallet plan", "page.html", plan, *_VIEWS)


def to_sheet(plan: Plan) -> str:
    """A sheet for each pallet, to print and send with it."""
    return _filled("Pallet sheet", "sheet.html", plan, "sheet.js")


def _filled(title: str, body: str, plan: Plan, *scripts: str) -> str:
    return Template(joined(_FOLDER, "document.html")).substitute(
        title=title,
        body=joined(_FOLDER, body),
        style=joined(_FOLDER, "page.css"),
        # Users' text reaches the page only as data, in which nothing can close the script.
        data=json.dumps(page_data(plan)).replace("<", "\\u003c"),
        script=script_with(_FOLDER, "facts.js", *scripts),
    )
