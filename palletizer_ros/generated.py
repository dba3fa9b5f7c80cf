"""Made-up streams of boxes, for demonstrations, tuning and benchmarks."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import islice, product
from random import Random
from typing import Any

from .model import Box

_MODULES = ((600, 400), (400, 300), (300, 200), (400, 400), (400, 200), (600, 200))  # mm

# SKU, size in mm, kg, kg that it carries, and how often it comes.
_SHOP = (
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
    """A stream of a shop's cartons, the same for the same seed. With no count it never ends."""
    boxes = islice(shop(seed), None if count is None else max(0, count))
    return (replace(box, id=f"box-{number}") for number, box in enumerate(boxes, start=1))


def generate(family: str, seed: int, count: int) -> list[Box]:
    """An order of `count` boxes of one of the `FAMILIES`, in arrival order."""
    return [replace(box, id=f"b{n}") for n, box in enumerate(draw(family, seed, count))]


def draw(family: str, seed: int, count: int) -> list[Box]:
    """As `generate`, but quicker: repeats are the same object, so ids are not unique."""
    return list(islice(FAMILIES[family](seed), count))


def as_measured(boxes: Iterable[Box], seed: int, error: float = 2) -> Iterator[Box]:
    """The boxes as a line reports them, with each edge up to `error` + 1 mm from its own.

    Cartons of a kind vary by 1 mm, the scanner errs by up to `error` mm, and the scales by 50 g.
    """
    return (measured for _, measured in made_and_measured(boxes, seed, error))


def made_and_measured(boxes: Iterable[Box], seed: int, error: float) -> Iterator[tuple[Box, Box]]:
    """Each carton as it really is, and as `as_measured` reports it."""
    random = Random(f"measured {seed}")
    for box in boxes:
        made: dict[str, Any] = {}
        measured: dict[str, Any] = {}
        for name, edge in zip(("length", "width", "height"), box.size, strict=True):
            real = edge + random.uniform(-1, 1)
            made[name] = max(1, real)
            measured[name] = max(1, round(real + random.uniform(-error, error)))
        weight = box.weight and round(max(0.01, box.weight + random.uniform(-0.05, 0.05)), 2)
        yield replace(box, **made), replace(box, **measured, weight=weight)


def shop(seed: int) -> Iterator[Box]:
    """Twelve products with crush limits, in no order."""
    random = Random(seed)
    products = [
        Box(id=sku, sku=sku, length=length, width=width, height=height, weight=kg, max_load=load)
        for sku, (length, width, height), kg, load, _ in _SHOP
    ]
    shares = [share for *_, share in _SHOP]
    while True:
        yield from random.choices(products, shares)


def grid(seed: int) -> Iterator[Box]:
    """Every box with sides of 100 to 500 mm in steps of 100, in no order."""
    return _stream(Random(f"grid {seed}"), _grid_catalogue(), repeat=0)


def cartons(seed: int) -> Iterator[Box]:
    """A warehouse's catalogue: unrelated sizes, some far more common, often in runs."""
    random = Random(f"cartons {seed}")
    scale = 330 * math.exp(random.gauss(0, 0.22))
    catalogue = [_carton(random, scale) for _ in range(random.randint(4, 50))]
    return _stream(random, _skewed(random, catalogue), repeat=random.uniform(0, 0.85))


def crates(seed: int) -> Iterator[Box]:
    """Groceries: footprints a little under the 600 x 400 module and its parts, and some others."""
    random = Random(f"crates {seed}")
    shares = [random.random() * weight for weight in (5, 5, 2, 0.7, 0.7, 0.3)]
    odd = random.uniform(0.05, 0.5)

    def crate() -> Box:
        if random.random() < odd:
            return _carton(random, 370, step=5)
        module = random.choices(_MODULES, shares)[0]
        length, width = (edge - random.choice((0, 0, 0, 5, 10, 10, 15, 20)) for edge in module)
        step = random.choice((10, 10, 5))
        height = step * round(random.triangular(80, 340, 190) / step)
        return _box(
            (length, width, height),
            density=random.uniform(5, 12)
            * 1e9
            / (length * width * height)
            * (length * width / 200_000) ** 0.3,
        )

    catalogue = [crate() for _ in range(random.randint(12, 60))]
    return _stream(random, _skewed(random, catalogue), repeat=random.uniform(0, 0.5))


FAMILIES: dict[str, Callable[[int], Iterator[Box]]] = {
    "shop": shop,
    "grid": grid,
    "cartons": cartons,
    "crates": crates,
}


def _stream(random: Random, catalogue: Sequence[Box], *, repeat: float) -> Iterator[Box]:
    """`repeat` is the chance that a box is the same as the one before it."""
    box = random.choice(catalogue)
    while True:
        yield box
        if random.random() >= repeat:
            box = random.choice(catalogue)


@cache
def _grid_catalogue() -> list[Box]:
    return [_box(size, density=200) for size in product(range(100, 501, 100), repeat=3)]


def _carton(random: Random, scale: float, step: int = 1) -> Box:
    length = min(640, scale * math.exp(random.gauss(0, 0.22)))
    width = length * random.uniform(0.5, 0.95)
    height = 0.55 * scale * math.exp(random.gauss(0, 0.3))
    size = tuple(step * round(edge / step) for edge in (length, width, height))
    return _box(size, density=330 * math.exp(random.gauss(0, 0.5)))


def _skewed(random: Random, catalogue: list[Box]) -> list[Box]:
    return [box for box in catalogue for _ in range(min(8, int(random.paretovariate(1.3))))]


def _box(size: tuple[int, ...], *, density: float) -> Box:
    """`density` is in kg/m³."""
    length, width, height = size
    weight = round(density * length * width * height / 1e9, 3)
    sku = f"{length}x{width}x{height}"
    return Box(id=sku, sku=sku, length=length, width=width, height=height, weight=weight)
