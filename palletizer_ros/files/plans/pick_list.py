"""The plan as a CSV table: one row a box, in stacking order, and then the boxes left over."""

from __future__ import annotations

import csv
import io
import re

from ...model import Box, Plan, Size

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
    writer.writerow(_HEADER)
    for number, stack in enumerate(plan.stacks, start=1):
        for step, placed in enumerate(stack.placements, start=1):
            writer.writerow([number, step, *_cells(placed.box, placed.position, placed.size), ""])
    for left in plan.unplaced:
        writer.writerow(["", "", *_cells(left.box, ("",) * 3, left.box.size), _inert(left.reason)])
    return text.getvalue()


def _cells(box: Box, position: tuple[object, ...], size: Size) -> list[object]:
    return [_inert(box.id), _inert(box.sku), *position, *size, box.weight, box.max_load]


def _inert(text: str) -> str:
    """An apostrophe in front keeps a spreadsheet from running text as a formula."""
    return _FORMULA.sub(r"\1'", text.replace("\0", ""))
