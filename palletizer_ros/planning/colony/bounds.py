"""When no stack can be better than one that has been found."""

from __future__ import annotations

import math
from collections.abc import Iterable
from functools import cached_property

from .._kernel import Packing
from ..patterns import layers_of
from .job import Job
from .moves import worth_of


class Bounds:
    """Boxes and the space for them are both taken with the gap added along x and y."""

    def __init__(self, job: Job) -> None:
        self._job, self._gap = job, job.site.rules.gap
        self._sizes = {
            kind: [size for size in map(item.turned, range(6)) if size]
            for kind, item in job.kinds.items()
        }

    def are_met_by(self, stack: Packing) -> bool:
        if self._fills_its_layers(stack):
            return True
        if stack.waiting:
            dearest = max((self._job.worths.get(kind, 1) for kind in self._job.kinds), default=1)
            room = self._area * self._reach(2, self._job.site.size[2])
            return worth_of(stack.moves, self._job.worths) >= dearest * room * (1 - 1e-9)
        lower = self._reach(2, stack.height - 1)
        return lower < self._tallest or self._area * lower < self._volume

    @cached_property
    def _area(self) -> int:
        length, width, _ = self._job.site.size
        return self._reach(0, length + self._gap) * self._reach(1, width + self._gap)

    @cached_property
    def _tallest(self) -> int:
        return max(item.lowest for item in self._job.kinds.values())

    @cached_property
    def _volume(self) -> int:
        gap = self._gap
        return sum(
            count * min((x + gap) * (y + gap) * z for x, y, z in self._sizes[kind])
            for kind, count in self._job.counts.items()
        )

    def _reach(self, axis: int, limit: int) -> int:
        gap = self._gap if axis < 2 else 0
        edges = {size[axis] + gap for sizes in self._sizes.values() for size in sizes}
        return _longest_row(edges, limit)

    def _fills_its_layers(self, stack: Packing) -> bool:
        """Whether upright boxes of one size fill their best layers, with none refused by a rule."""
        job = self._job
        if len({item.shape for item in job.kinds.values()}) > 1:
            return False
        layers = layers_of(job.site, job.items[0], job.site.size)
        if len(layers) != 1 or (job.worths and len(job.kinds) > 1):
            return False
        (layer,), placed = layers, len(stack.layout)
        lightest = min(item.weight for item in job.kinds.values())
        by_weight = job.site.pallet.max_weight / max(lightest, 1e-9) + 1e-7
        wanted = min(len(job.items), layer.count * (job.site.size[2] // layer.height), by_weight)
        lowest = math.ceil(placed / layer.count) * layer.height
        return placed >= int(wanted) and stack.height <= lowest


def _longest_row(edges: Iterable[int], limit: int) -> int:
    """The longest sum of these edges, each as often as wanted, that is within the limit."""
    sums, within = 1, (2 << max(0, limit)) - 1  # a bit for each length
    for edge in edges:
        while edge <= limit:
            sums |= (sums << edge) & within
            edge *= 2
    return sums.bit_length() - 1
