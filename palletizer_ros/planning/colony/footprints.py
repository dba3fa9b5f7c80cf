"""Footprints on which an order may make a full bounding box."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from itertools import combinations_with_replacement

import numpy as np

from .._kernel import Item
from ..site import Site

_EDGES = 10  # of the boxes, those with most volume behind them
_KINDS = 60


def promising_footprints(site: Site, items: Sequence[Item], count: int) -> list[tuple[int, int]]:
    """The whole deck, then the parts of it that the boxes tile best and could all stand on."""
    (length, width, height), gap = site.size, site.rules.gap
    volumes: Counter[int] = Counter()
    for item in items:
        volumes[item.kind] += int(item.volume)
    total = sum(volumes.values())
    by_kind = {item.kind: item for item in items}
    ways = {
        kind: [(s[0] + gap, s[1] + gap, s[2]) for s in map(by_kind[kind].turned, range(6)) if s]
        for kind, _ in volumes.most_common(_KINDS)
    }
    edges: Counter[int] = Counter()
    for kind, sizes in ways.items():
        edges.update(dict.fromkeys({size[0] for size in sizes}, volumes[kind]))
    common = [edge for edge, _ in edges.most_common(_EDGES)]
    xs = _lengths(common, length + gap)[:, None]
    ys = _lengths(common, width + gap)[None, :]
    areas = xs * ys

    promise, possible = np.zeros(areas.shape), areas * height * 0.95 >= total
    for kind, sizes in ways.items():
        covered = np.max([_covered(xs, ys, dx, dy) for dx, dy, _ in sizes], axis=0) / areas
        promise += covered * volumes[kind] / total
        possible &= covered > 0
    # An uneven top wastes part of a layer, which matters less on a tall stack.
    promise *= 1 - 0.4 * (total / len(items)) ** (1 / 3) * areas / total

    found = [(length, width)]
    for index in np.argsort(-promise, axis=None, kind="stable"):
        i, j = np.unravel_index(index, areas.shape)
        footprint = (int(xs[i, 0]) - gap, int(ys[0, j]) - gap)
        if len(found) == count:
            break
        if possible[i, j] and not any(_alike(footprint, other) for other in found):
            found.append(footprint)
    return found


def _lengths(edges: list[int], limit: int) -> np.ndarray:
    sums = {a + b for a, b in combinations_with_replacement(edges, 2)}
    sums |= {a + 2 * b for a in edges[:4] for b in edges[:4]}
    sums |= {edge * n for edge in edges for n in range(1, min(12, limit // edge) + 1)}
    return np.array(sorted(length for length in {*sums, limit} if length <= limit))


def _covered(xs: np.ndarray, ys: np.ndarray, dx: int, dy: int) -> np.ndarray:
    """The area of a grid of boxes, with turned ones in the strip that it leaves."""
    turned = np.maximum((xs % dx // dy) * (ys // dx), (ys % dy // dx) * (xs // dy))
    return ((xs // dx) * (ys // dy) + turned) * dx * dy


def _alike(one: tuple[int, int], other: tuple[int, int]) -> bool:
    return all(abs(a - b) <= 0.012 * b for a, b in zip(sorted(one), sorted(other), strict=True))
