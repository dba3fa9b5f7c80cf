"""Made-up orders, for tuning and benchmarks."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from itertools import product
from random import Random

from ..model import Box

_MODULES = ((600, 400), (400, 300), (300, 200), (400, 400), (400, 200), (600, 200))  # mm


def grid(random: Random) -> tuple[list[Box], float]:
    """Every box with sides of 100 to 500 mm in steps of 100, in no order."""
    return _grid_catalogue(), 0


def cartons(random: Random) -> tuple[list[Box], float]:
    """A warehouse's catalogue: unrelated sizes, some far more common, often in runs."""
    scale = 330 * math.exp(random.gauss(0, 0.22))
    catalogue = [_carton(random, scale) for _ in range(random.randint(4, 50))]
    return _skewed(random, catalogue), random.uniform(0, 0.85)


def crates(random: Random) -> tuple[list[Box], float]:
    """Groceries: footprints a little under the 600 x 400 module and its parts, and some others."""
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

    return _skewed(random, [crate() for _ in range(random.randint(12, 60))]), random.uniform(0, 0.5)


# Each gives a catalogue to draw from, and the chance that a box repeats the one before it.
FAMILIES: dict[str, Callable[[Random], tuple[list[Box], float]]] = {
    "grid": grid,
    "cartons": cartons,
    "crates": crates,
}


def generate(family: str, seed: int, count: int) -> list[Box]:
    """An order of `count` boxes in arrival order."""
    return [replace(box, id=f"b{n}") for n, box in enumerate(draw(family, seed, count))]


def draw(family: str, seed: int, count: int) -> list[Box]:
    """As `generate`, but quicker: repeats are the same object, so ids are not unique."""
    random = Random(f"{family} {seed}")
    catalogue, repeat = FAMILIES[family](random)
    boxes: list[Box] = []
    for _ in range(count):
        boxes.append(boxes[-1] if boxes and random.random() < repeat else random.choice(catalogue))
    return boxes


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
