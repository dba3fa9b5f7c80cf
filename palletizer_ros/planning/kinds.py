"""Which measured boxes are of one kind, and how large that kind is."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterable

from ..model import Box, Placement, Size


class _Kind:
    """Boxes for which there is one size that is within the tolerance of them all."""

    def __init__(self, size: Size, tolerance: int) -> None:
        self._tolerance = tolerance
        self._least, self._most, self._sums = list(size), list(size), list(size)
        self.count = 1
        self.planned_before: Size | None = None

    def admits(self, size: Size) -> bool:
        span, least, most = 2 * self._tolerance, self._least, self._most
        return (
            most[0] - span <= size[0] <= least[0] + span
            and most[1] - span <= size[1] <= least[1] + span
            and most[2] - span <= size[2] <= least[2] + span
        )

    def add(self, size: Size) -> None:
        self.count += 1
        for axis, edge in enumerate(size):
            self._sums[axis] += edge
            self._least[axis] = min(self._least[axis], edge)
            self._most[axis] = max(self._most[axis], edge)

    @property
    def mean(self) -> list[float]:
        return [total / self.count for total in self._sums]

    @property
    def size(self) -> Size:
        """The mean in whole millimetres, or the nearest size that suits every box.

        On one pallet a kind keeps the size that it was first given, while that is near enough: a
        size that went to and fro would make steps in level layers, and misfits in rows.
        """
        edges, tolerance = [], self._tolerance
        for axis, mean in enumerate(self.mean):
            edge = round(mean)
            if self.planned_before and abs(self.planned_before[axis] - mean) < tolerance:
                edge = self.planned_before[axis]
            edges.append(
                min(max(edge, self._most[axis] - tolerance), self._least[axis] + tolerance)
            )
        return (max(edges[:2]), min(edges[:2]), edges[2])


class Kinds:
    """Sorts boxes into kinds, in their order. It knows no size but theirs.

    A box joins the kind of its SKU, or else the nearest kind that admits it. One that contradicts
    its SKU is planned as measured.
    """

    def __init__(self, boxes: Iterable[Box], tolerance: int) -> None:
        self.warnings: dict[str, str] = {}  # by box id
        self._tolerance = tolerance
        self._by_length: dict[int, list[_Kind]] = defaultdict(list)
        self._by_sku: dict[str, Counter[_Kind]] = defaultdict(Counter)
        self._members = [self._sort(box) for box in boxes]

    def sizes(self, placed: Iterable[Placement] = ()) -> list[Size]:
        """The planned size of each box, longer side first. It keeps to `placed` where it can."""
        kinds = {box.id: kind for box, kind, _ in self._members}
        for placement in placed:
            if kind := kinds.get(placement.box.id):
                kind.planned_before = planned_size(placement)
        sizes = {kind: kind.size for _, kind, _ in self._members}
        return [_measured(box) if is_odd else sizes[kind] for box, kind, is_odd in self._members]

    def _sort(self, box: Box) -> tuple[Box, _Kind, bool]:
        """The box, its kind, and whether it contradicts its SKU."""
        size, of_sku = _measured(box), self._by_sku[box.sku]
        usual = max(of_sku, key=of_sku.__getitem__, default=None)
        is_odd = usual is not None and not usual.admits(size)
        if usual and is_odd:
            self.warnings[box.id] = (
                f"box {box.id!r} measures {_words(size)}, but others of SKU {box.sku!r} are "
                f"{_words(usual.size)}; it is planned as measured"
            )
        kind = self._nearest(size) if is_odd or not usual else usual
        if kind:
            kind.add(size)
        else:
            kind = _Kind(size, self._tolerance)
            self._by_length[self._band(size)].append(kind)
        if box.sku:
            of_sku[kind] += 1
        return box, kind, is_odd

    def _nearest(self, size: Size) -> _Kind | None:
        band = self._band(size)
        near = (kind for step in (-1, 0, 1) for kind in self._by_length.get(band + step, ()))
        admitting = [kind for kind in near if kind.admits(size)]
        if len(admitting) < 2:
            return admitting[0] if admitting else None
        return min(admitting, key=lambda kind: math.dist(kind.mean, size))

    def _band(self, size: Size) -> int:
        """Boxes of one kind are in the same band of lengths, or in the next."""
        return size[0] // (2 * self._tolerance + 1)


def planned_size(placement: Placement) -> Size:
    """The planned length, width and height of a placed box, however it lies."""
    edges = list(zip(placement.own_size, placement.size, strict=True))
    upright = max(axis for axis, (own, _) in enumerate(edges) if own == placement.box.height)
    _, height = edges.pop(upright)
    (_, width), (_, length) = sorted(edges)
    return (length, width, height)


def _measured(box: Box) -> Size:
    return (max(box.length, box.width), min(box.length, box.width), box.height)


def _words(size: Size) -> str:
    return " × ".join(map(str, size)) + " mm"
