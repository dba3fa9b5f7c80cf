"""Stacks made of whole layers of one size of box."""

from __future__ import annotations

import math
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ...model import Size
from .._kernel import Item, Layout, Move
from ..site import Site
from .one_layer import Pattern, best_patterns

MAX_LAYER = 2_500  # boxes; beyond it a pattern gains too little to be worth finding
_CROSSINGS = 3  # partners tried for a pattern


@dataclass(frozen=True, kw_only=True, eq=False)
class Layer:
    """One way up for a box, and its best patterns."""

    height: int  # mm
    patterns: tuple[Pattern, ...]

    @property
    def count(self) -> int:
        return len(self.patterns[0])

    def courses(self, count: int) -> list[tuple[Pattern, int]]:
        """This many layers, as well interlocked as may be."""
        return next(_arrangements([self] * count), [])


def layers_of(site: Site, item: Item, bounds: Size) -> list[Layer]:
    """A layer for each side that the box may stand on."""
    gap, found = site.rules.gap, []
    length, width = bounds[0] + gap, bounds[1] + gap
    for size in filter(None, map(item.turned, (0, 2, 4))):
        a, b = sorted((size[0] + gap, size[1] + gap), reverse=True)
        if size[2] <= bounds[2] and length * width <= MAX_LAYER * a * b:
            patterns = best_patterns(length, width, a, b)
            shrunk = tuple(
                tuple((x, y, dx - gap, dy - gap) for x, y, dx, dy in p) for p in patterns
            )
            found += [Layer(height=size[2], patterns=shrunk)] if patterns else []
    return found


def stack_run(
    site: Site, items: Sequence[Item], bounds: Size, cut_off: float = math.inf
) -> list[Move]:
    """The fullest, then lowest, stack of layers of `items`, which are all one size.

    Alternate layers interlock unless that costs a box. A move's `slot` is its item's index.
    `cut_off` is as for a `Budget`.
    """
    layers = layers_of(site, items[0], bounds)
    choices = [_fullest(layers, len(items), bounds[2])]
    choices += [[layer] * (bounds[2] // layer.height) for layer in layers if len(layers) > 1]
    best: list[Move] = []
    for choice in choices:
        most = min(len(items), sum(layer.count for layer in choice))
        for courses in _arrangements(choice):
            if len(best) >= most:
                break
            moves = lay_courses(Layout(site.rulebook), items, courses, cut_off)
            best = moves if len(moves) > len(best) else best
    return best


def lay_courses(
    layout: Layout, items: Sequence[Item], courses: Sequence[tuple[Pattern, int]], cut_off: float
) -> list[Move]:
    """Add the items in turn, each to the first slot that the rules allow, course by course."""
    moves: list[Move] = []
    z = layout.extent[2]
    for pattern, height in courses:
        free = sorted(pattern, key=lambda slot: (slot[1], slot[0]))
        while len(moves) < len(items) and time.monotonic() < cut_off:
            item = items[len(moves)]
            for slot in free:
                move = Move((*slot[:2], z), (*slot[2:], height), len(moves), item.kind)
                if not layout.check(move, item):
                    break
            else:
                break
            free.remove(slot)
            layout.add(move, item)
            moves.append(move)
        z += height
    return moves


def _fullest(layers: Sequence[Layer], wanted: int, ceiling: int) -> list[Layer]:
    """The layers that hold most of the wanted boxes under the ceiling, as low as may be."""
    stacks: dict[int, tuple[int, list[Layer]]] = {0: (0, [])}  # by height: count, layers
    for layer in sorted(layers, key=lambda layer: -layer.count / layer.height):
        for height, (count, below) in list(stacks.items()):
            while count < wanted and height + layer.height <= ceiling:
                height, count, below = height + layer.height, count + layer.count, [*below, layer]
                if count > stacks.get(height, (0,))[0]:
                    stacks[height] = (count, below)
    return stacks[max(stacks, key=lambda height: (min(wanted, stacks[height][0]), -height))][1]


def _arrangements(layers: Sequence[Layer]) -> Iterator[list[tuple[Pattern, int]]]:
    """Patterns for the layers: the best interlocked first, and plain columns last."""
    pairs = {layer: _pairs(layer) for layer in set(layers)}
    for rank in range(max(map(len, pairs.values()), default=0)):
        yield [
            (pairs[layer][min(rank, len(pairs[layer]) - 1)][number % 2], layer.height)
            for number, layer in enumerate(layers)
        ]


def _pairs(layer: Layer) -> list[tuple[Pattern, Pattern]]:
    crossed = [
        (_bridges(one, other), one, other)
        for one in layer.patterns[:2]
        for pattern in layer.patterns
        for other in _mirrors(pattern, one)
    ]
    crossed.sort(key=lambda entry: -entry[0])
    best = [(one, other) for bridges, one, other in crossed[:_CROSSINGS] if bridges]
    return [*best, *((pattern, pattern) for pattern in layer.patterns[:3])]


def _mirrors(pattern: Pattern, below: Pattern) -> Iterator[Pattern]:
    """The pattern and its mirror images, over the same area as the one below."""
    length = max(x + dx for x, _, dx, _ in (*pattern, *below))
    width = max(y + dy for _, y, _, dy in (*pattern, *below))
    for flip_x, flip_y in ((False, False), (True, False), (False, True), (True, True)):
        yield tuple(
            (length - x - dx if flip_x else x, width - y - dy if flip_y else y, dx, dy)
            for x, y, dx, dy in pattern
        )


def _bridges(lower: Pattern, upper: Pattern) -> int:
    """How many upper boxes tie two lower ones together, with a fifth of their base on each."""
    # A sample of a large layer ranks its partners as well as the whole does.
    a, b = np.array(upper[:: 1 + len(upper) // 100])[:, None], np.array(lower)[None]
    shared = np.minimum(a[..., :2] + a[..., 2:], b[..., :2] + b[..., 2:])
    shared -= np.maximum(a[..., :2], b[..., :2])
    carried = np.maximum(shared, 0).prod(axis=2) / a[..., 2:].prod(axis=2)
    return int(((carried >= 0.2).sum(axis=1) >= 2).sum())
