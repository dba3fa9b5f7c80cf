"""The plan as a CSV table: one row a box, in stacking order, and then the boxes left over."""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator

from ...model import Box, Plan, Size
from .plan_json import BOX_RULES
from .planned_sizes import GIVEN_COLUMNS

_POSITION = ("x_mm", "y_mm", "z_mm")
_SIZE = ("length_mm", "width_mm", "height_mm")
_HEADER = ("pallet", "step", "id", "sku", *_POSITION, *_SIZE, "weight_kg", "max_load_kg", "reason")
# Where the list separator is a semicolon, a spreadsheet starts a new cell after one.
_FORMULA = re.compile(r"""(^|[;\t\r\n])(?=[\s"]{0,128}[=+\-@＝＋－＠])""")

_Row = dict[str, object]


def to_pick_list(plan: Plan) -> str:
    rows = list(_rows(plan))
    text = io.StringIO()
    text.write("\ufeff")  # without it, Excel takes UTF-8 for the local code page
    writer = csv.DictWriter(text, [*_HEADER, *_further_columns(plan, rows)], extrasaction="ignore")
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


def _further_columns(plan: Plan, rows: list[_Row]) -> Iterator[str]:
    """Those that say something about this plan."""
    rules = [rule for rule in BOX_RULES if any(row[rule] not in (None, "") for row in rows)]
    has_tolerance = any(placed.size_tolerance for _, placed in plan.sequence)
    if has_tolerance or "upright_edges" in rules:  # whose letters name the given edges
        yield from GIVEN_COLUMNS.values()
    yield from rules
    if any(stack.station for stack in plan.stacks):
        yield "station"
    if list(plan.steps) != sorted(plan.steps):
        yield "overall_step"


def _rows(plan: Plan) -> Iterator[_Row]:
    steps: Counter[int] = Counter()
    for overall_step, (index, placed) in enumerate(plan.sequence, start=1):
        steps[index] += 1
        yield {
            **_cells(placed.box, placed.size),
            **dict(zip(_POSITION, placed.position, strict=True)),
            "pallet": index + 1,
            "step": steps[index],
            "station": plan.stacks[index].station,
            "overall_step": overall_step,
        }
    for left in plan.unplaced:
        yield {**_cells(left.box, left.box.size), "reason": _inert(left.reason)}


def _cells(box: Box, size: Size) -> _Row:
    given = (f"{edge:.10g}" for edge in box.exact_size)
    return {
        **dict(zip(_SIZE, size, strict=True)),
        **dict(zip(GIVEN_COLUMNS.values(), given, strict=True)),
        "id": _inert(box.id),
        "sku": _inert(box.sku),
        "weight_kg": box.weight,
        "max_load_kg": box.max_load,
        "upright_edges": box.upright_edges,
        "stack_class": box.stack_class,
        "stop": box.stop,
        "order_id": _inert(box.order_id),
    }


def _inert(text: str) -> str:
    """An apostrophe in front keeps a spreadsheet from running text as a formula."""
    return _FORMULA.sub(r"\1'", text.replace("\0", ""))
