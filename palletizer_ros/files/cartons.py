"""Made-up boxes, for demonstrations and trials."""

from __future__ import annotations

import itertools
import random
from collections.abc import Iterator

from ..model import Box

# SKU, size in mm, kg, kg that it carries, and how often it comes.
_CATALOGUE = (
    ("apples", (590, 390, 180), 11.0, 220, 3),
    ("biscuits", (390, 290, 220), 4.2, 90, 4),
    ("cereal", (480, 320, 300), 5.5, 110, 3),
    ("coffee", (290, 190, 220), 3.4, 80, 3),
    ("crisps", (390, 290, 300), 1.8, 45, 2),
    ("detergent", (380, 250, 260), 10.5, 180, 2),
    ("juice", (290, 240, 220), 9.6, 160, 3),
    ("nappies", (560, 380, 260), 6.0, 120, 2),
    ("pasta", (390, 190, 180), 6.4, 140, 3),
    ("tea", (240, 180, 150), 1.5, 50, 2),
    ("tins", (320, 240, 110), 8.2, 300, 2),
    ("towels", (590, 390, 300), 7.5, 150, 2),
)


def random_boxes(seed: int, count: int | None = None) -> Iterator[Box]:
    """A stream of mixed cartons, the same for the same seed. With no count it never ends."""
    chance = random.Random(seed)
    shares = [entry[-1] for entry in _CATALOGUE]
    for number in itertools.count(1) if count is None else range(1, count + 1):
        [(sku, (length, width, height), weight, max_load, _)] = chance.choices(_CATALOGUE, shares)
        yield Box(
            id=f"box-{number}",
            length=length,
            width=width,
            height=height,
            weight=weight,
            max_load=max_load,
            sku=sku,
        )
