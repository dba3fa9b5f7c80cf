"""The plan as a CSV table: one row a box, in stacking order, and then the boxes left over."""

from __future__ import annotations

import csv
import io
import re

from ...model import Box, Plan, Size
from .planned_sizes import GIVEN_COLUMNS

_HEADER = (
    *("pallet", "step", "id", "sku", "x_mm", "y_mm", "z_mm"),
    *("length_mm", "width_mm", "height_mm", "weight_kg", "max_load_kg", "reason"),
)
# Where the list separator is a semicolon, a spreadsheet starts a new cell after one.
_FORMULA = re.compile(r"""(^|[;\t\r\n])(?=[\s"]{0,128}[=+\-@＝＋－＠])""")


def to_pick_list(plan: Plan) -> str:
    text = io.StringIO()
    text.write("\ufeff")  # without it, Excel takes UTF-8 for the local code page
    writer = csv.writer(text)
    has_given = any(placed.size_tolerance for stack in plan.stacks for placed in stack.placements)
    writer.writerow([*_HEADER, *GIVEN_COLUMNS.values()] if has_given else _HEADER)

    def write(box: Box, cells: list[object]) -> None:
        given = [f"{edge:.10g}" for edge in box.exact_size] if has_given else []
        writer.writerow([*cells, *given])

    for number, stack in enumerate(plan.stacks, start=1):
        for step, placed in enumerate(stack.placements, start=1):
            write(placed.box, [number, step, *_cells(placed.box, placed.position, placed.size), ""])
    for left in plan.unplaced:
        write(left.box, ["", "", *_cells(left.box, ("",) * 3, left.box.size), _inert(left.reason)])
    return text.getvalue()


def _cells(box: Box, position: tuple[object, ...], size: Size) -> list[object]:
    return [_inert(box.id), _inert(box.sku), *position, *size, box.weight, box.max_load]


def _inert(text: str) -> str:
    """An apostrophe in front keeps a spreadsheet from running text as a formula."""
    return _FORMULA.sub(r"\1'", text.replace("\0", ""))
