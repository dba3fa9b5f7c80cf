"""Save and open plans."""

from __future__ import annotations

import os
from collections.abc import Callable
from pathlib import Path

from ...model import InputError, Plan
from ..atomic import write_whole
from ..findings import Findings
from ..report import to_page
from ..tables.text import decode, load, parse_json
from .pick_list import to_pick_list
from .plan_json import from_document, to_json

_WRITERS: dict[str, Callable[[Plan], str]] = {
    ".json": to_json,
    ".csv": to_pick_list,
    ".html": to_page,
}


def write_plan(plan: Plan, path: str | os.PathLike[str]) -> None:
    """Save a plan as `.json`, a `.csv` pick list or an `.html` page.

    Raises InputError if it cannot; a file that was there is then unchanged.
    """
    text = writer_for(Path(path))(plan)
    write_whole(Path(path), text.encode(errors="replace"))


def writer_for(path: Path) -> Callable[[Plan], str]:
    if path.suffix.lower() not in _WRITERS:
        raise InputError(f"{path}: the name must end in one of {', '.join(_WRITERS)}")
    return _WRITERS[path.suffix.lower()]


def read_plan(path: str | os.PathLike[str], *, size_tolerance: int = 0) -> Plan:
    """Open a JSON plan, or raise InputError with the place and the cause.

    `size_tolerance`, in mm, is for a plan that has planned sizes and does not say so in its rules.
    """
    findings = Findings(str(path))
    document = parse_json(decode(load(Path(path), findings), None, findings), findings)
    if findings.error:
        raise findings.error
    try:
        return from_document(document, size_tolerance)
    except InputError as error:
        raise findings.refusal(str(error)) from None
