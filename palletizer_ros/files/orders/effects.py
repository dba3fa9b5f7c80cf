"""Warnings for what an order says that the settings leave without effect, and the reverse."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ...model import Box, Options, Rules


def without_effect(boxes: Sequence[Box], rules: Rules, options: Options) -> Iterator[str]:
    may_tip = [box for box in boxes if box.upright_edges.strip("h") and not box.upright]
    if may_tip and not rules.tipping:
        must_tip = [box for box in may_tip if "h" not in box.upright_edges]
        yield (
            f"upright_edges says that {_named(must_tip)} must be tipped, which needs --tipping"
            if must_tip
            else f"upright_edges lets {_named(may_tip)} be tipped, to no effect without --tipping"
        )
    if options.mode != "offline":
        return
    if options.split == "by-sku" and not any(box.sku for box in boxes):
        yield "--split by-sku has nothing to go by, since no box has a sku"
    if options.split == "even" and not any(box.weight for box in boxes):
        yield "--split even has nothing to go by, since no box has a weight"


def _named(boxes: Sequence[Box]) -> str:
    return boxes[0].id + (f" and {len(boxes) - 1} more" if len(boxes) > 1 else "")
