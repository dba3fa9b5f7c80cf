"""All the orders of a file as one stream of boxes, as a cell takes them."""

from __future__ import annotations

import os
from collections import Counter
from dataclasses import replace
from pathlib import Path

from ...model import MAX_ID_LENGTH, InputError, Pallet
from ...model.plan import check_unique_ids
from ..dialect import Dialect
from ..findings import quoted
from .reading import Order, read_orders


def read_stream(
    path: str | os.PathLike[str], dialect: Dialect = Dialect(), *, pallet: Pallet | None = None
) -> Order:
    """Every box of a file in the file's order, each with the `order_id` that the file gives it.

    An id that several orders use gets its order's in front, as in `A:tea-1`. Raises InputError
    with every fault in the file.
    """
    orders = read_orders(path, dialect, pallet=pallet, order_ids=True)
    for order in orders if len(orders) > 1 else ():  # cut short, two names could become one
        if len(order.name) > MAX_ID_LENGTH:
            cause = f"has {len(order.name)} characters; the limit is {MAX_ID_LENGTH}"
            raise InputError(f"{path}: the order's name {quoted(order.name)} {cause}")
    pairs = (pair for order in orders for pair in zip(order.rows, order.boxes, strict=True))
    boxes = [box for _, box in sorted(pairs, key=lambda pair: pair[0])]
    warnings = [warning for order in orders for warning in order.warnings]
    uses = Counter(box.id for box in boxes)
    if shared := [index for index, box in enumerate(boxes) if uses[box.id] > 1]:
        try:
            for index in shared:
                box = boxes[index]
                boxes[index] = replace(box, id=f"{box.order_id}:{box.id}")
            check_unique_ids(boxes)
        except InputError as error:
            raise InputError(f"{path}: its orders use the same ids, and {error}") from None
        example = quoted(boxes[shared[0]].id)
        warnings.append(f"{path}: an id that several orders use gets its order's too: {example}")
    return Order(
        name=Path(path).stem,
        boxes=tuple(boxes),
        warnings=tuple(warnings),
        has_skus=all(order.has_skus for order in orders),
    )
