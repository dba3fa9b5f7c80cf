"""The best layer of one size of box: straight cuts and pinwheels, nested to any depth."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

Slot = tuple[int, int, int, int]  # x, y, dx, dy in mm
Pattern = tuple[Slot, ...]
_Block = tuple[int, int, int, int]  # x, y, and its length and width

_MAX_CUTS = 100  # along one side; a larger deck has plain rows taken off until it has no more
_MAX_PINWHEELS = 6_000_000  # tried in all


@lru_cache(maxsize=256)
def best_patterns(length: int, width: int, a: int, b: int) -> tuple[Pattern, ...]:
    """Layers of `a` x `b` boxes on the deck: different ones, all with the highest count found."""
    best = tuple(_solve(length, width, a, b))
    found = [best, *(tuple(p) for p in _two_blocks(length, width, a, b, len(best)))]
    return tuple({frozenset(pattern): pattern for pattern in found if pattern}.values())


def _solve(length: int, width: int, a: int, b: int) -> Iterator[Slot]:
    x = y = 0
    while len(_cuts(length - x, a, b)[0]) > _MAX_CUTS:
        depth = _best_row(width, length - x, a, b)
        yield from _grid((x, 0, depth, width), depth, a + b - depth)
        x += depth
    while len(_cuts(width - y, a, b)[0]) > _MAX_CUTS:
        depth = _best_row(length - x, width - y, a, b)
        yield from _grid((x, y, length - x, depth), a + b - depth, depth)
        y += depth
    yield from _Table(length - x, width - y, a, b).slots((x, y, length - x, width - y))


def _best_row(run: int, room: int, a: int, b: int) -> int:
    """The depth of the plain row that wastes least of `run`, given `a >= b`."""
    return a if a <= room and run % b <= run % a else b


def _sums(limit: int, a: int, b: int) -> NDArray[np.int_]:
    """Every length that a line of boxes can have: a cut anywhere else gains nothing."""
    reached = np.zeros(limit + 1, bool)
    for start in range(0, limit + 1, a):
        reached[start::b] = True
    return np.flatnonzero(reached)


def _grid(block: _Block, dx: int, dy: int) -> Iterator[Slot]:
    x, y, length, width = block
    for j in range(width // dy):
        yield from ((x + i * dx, y + j * dy, dx, dy) for i in range(length // dx))


def _two_blocks(length: int, width: int, a: int, b: int, count: int) -> Iterator[list[Slot]]:
    """Simple patterns with `count` boxes, which give the next layer something to cross with."""
    for dx, dy in ((a, b), (b, a)):
        splits = [((0, 0, x, width), (x, 0, length - x, width)) for x in range(0, length + 1, dx)]
        splits += [((0, 0, length, y), (0, y, length, width - y)) for y in range(0, width + 1, dy)]
        full = [
            (one, other)
            for one, other in splits
            if (one[2] // dx) * (one[3] // dy) + (other[2] // dy) * (other[3] // dx) == count
        ]
        yield from ([*_grid(one, dx, dy), *_grid(other, dy, dx)] for one, other in full[:3])


class _Table:
    """The best count for every rectangle that matters, from the smallest up."""

    def __init__(self, length: int, width: int, a: int, b: int) -> None:
        self._a, self._b = a, b
        self._xs, self._x_index = _cuts(length, a, b)
        self._ys, self._y_index = _cuts(width, a, b)
        xs, ys = self._xs[:, None], self._ys[None, :]
        self._counts = np.maximum((xs // a) * (ys // b), (xs // b) * (ys // a)).astype(np.int32)
        self._bounds = (xs * ys - np.maximum(_waste(xs, ys, a), _waste(xs, ys, b))) // (a * b)
        self._splits: dict[tuple[int, int], list[_Block]] = {}
        self._pinwheels_left = _MAX_PINWHEELS
        whole = (len(self._xs) - 1, len(self._ys) - 1)
        for i, j in np.argwhere(self._counts < self._bounds).tolist():
            if self._counts[whole] == self._bounds[whole]:
                break
            self._cut(i, j)
            if self._counts[i, j] < self._bounds[i, j]:
                self._pinwheel(i, j, always=(i, j) == whole)

    def slots(self, block: _Block) -> Iterator[Slot]:
        x, y, length, width = block
        parts = self._splits.get((self._x_index[length], self._y_index[width]))
        if parts:
            for px, py, dx, dy in parts:
                yield from self.slots((x + px, y + py, dx, dy))
        else:
            a, b = self._a, self._b
            turned = (length // b) * (width // a) > (length // a) * (width // b)
            yield from _grid(block, *((b, a) if turned else (a, b)))

    def _cut(self, i: int, j: int) -> None:
        length, width, counts = int(self._xs[i]), int(self._ys[j]), self._counts
        across = counts[: i + 1, j] + counts[self._x_index[length - self._xs[: i + 1]], j]
        x = int(self._xs[across.argmax()])
        self._offer(i, j, across.max(), [(0, 0, x, width), (x, 0, length - x, width)])
        along = counts[i, : j + 1] + counts[i, self._y_index[width - self._ys[: j + 1]]]
        y = int(self._ys[along.argmax()])
        self._offer(i, j, along.max(), [(0, 0, length, y), (0, y, length, width - y)])

    def _pinwheel(self, i: int, j: int, *, always: bool) -> None:
        """Four blocks round a fifth, cut at x1 < x2 and y1 < y2."""
        cost = (i * j) ** 2 // 4
        if min(i, j) < 3 or cost > (_MAX_PINWHEELS if always else self._pinwheels_left):
            return
        self._pinwheels_left -= cost
        length, width = int(self._xs[i]), int(self._ys[j])
        x1, x2 = (self._xs[1 + k][:, None] for k in np.triu_indices(i - 1, 1))
        y1, y2 = (self._ys[1 + k][None, :] for k in np.triu_indices(j - 1, 1))
        sizes = [
            (x1, y2),
            (length - x1, y1),
            (x2 - x1, y2 - y1),
            (x2, width - y2),
            (length - x2, width - y1),
        ]
        totals = np.sum(
            [self._counts[self._x_index[dx[:, 0]]][:, self._y_index[dy[0]]] for dx, dy in sizes],
            axis=0,
        )
        p, q = np.unravel_index(totals.argmax(), totals.shape)
        corners = [(0, 0), (x1[p, 0], 0), (x1[p, 0], y1[0, q]), (0, y2[0, q]), (x2[p, 0], y1[0, q])]
        blocks = [
            (int(x), int(y), int(dx[p, 0]), int(dy[0, q]))
            for (x, y), (dx, dy) in zip(corners, sizes, strict=True)
        ]
        self._offer(i, j, totals[p, q], blocks)

    def _offer(self, i: int, j: int, count: int, blocks: list[_Block]) -> None:
        if count > self._counts[i, j]:
            self._counts[i, j], self._splits[i, j] = count, blocks


def _cuts(edge: int, a: int, b: int) -> tuple[NDArray[np.int_], NDArray[np.int_]]:
    """The cuts worth trying along an edge, and for each length the last cut within it.

    Of the sums of box edges, only those that best fill what another sum leaves are needed.
    """
    sums = _sums(edge, a, b)
    cuts = np.unique(sums[np.searchsorted(sums, edge - sums, side="right") - 1])
    return cuts, np.searchsorted(cuts, np.arange(edge + 1), side="right") - 1


def _waste(xs: NDArray[np.int_], ys: NDArray[np.int_], bar: int) -> NDArray[np.int_]:
    """Barnes's bound: the area left by any packing of `bar` x 1 strips, so by boxes too."""
    r, s = xs % bar, ys % bar
    return np.minimum(r * s, (bar - r) * (bar - s))
