"""An uploaded file's orders."""

from __future__ import annotations

import re
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from ...files import Dialect, read_orders
from ...model import InputError
from . import translation
from .api.answers import FileOrder
from .bodies import check_text

_LONGEST_NAME = 60  # characters; a file system counts bytes, and allows 255


def read_upload(name: str, content: bytes, dialect: Dialect) -> list[FileOrder]:
    """The reader takes a path, and names the order and each fault after it."""
    name = re.sub(r"[^\w .()+-]", "_", name)[-_LONGEST_NAME:].strip(". ") or "order"
    with TemporaryDirectory() as folder:
        path = Path(folder, name)
        path.write_bytes(content)

        def plain(text: str) -> str:
            return text.replace(str(path), name)

        try:
            orders = read_orders(path, dialect)
        except InputError as error:
            raise InputError(plain(str(error))) from None
    translation.check_count(sum(len(order.boxes) for order in orders))
    for order in orders:
        check_text([order.name, *(text for box in order.boxes for text in (box.id, box.sku))])
    return [
        FileOrder(
            id=order.name,
            # A SKU that was made from a row's id would contradict the scanner's.
            boxes=[
                translation.new_box(box if order.has_skus else replace(box, sku=""))
                for box in order.boxes
            ],
            warnings=[plain(warning) for warning in order.warnings],
        )
        for order in orders
    ]
