"""Futures made of the boxes that are known to be coming."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import chain, pairwise
from random import Random

from ..site import Traits


class Shuffled:
    """The boxes of a manifest, in any order, but as prone to runs as those seen."""

    seen = math.inf  # nothing about them is a guess

    def __init__(self, coming: Sequence[Traits], seen: Sequence[Traits], random: Random) -> None:
        self.kinds, self._random, self._last = list(coming), random, seen[-1][:3]
        self._repeat = sum(one[:3] == other[:3] for one, other in pairwise(seen)) / (len(seen) + 1)
        self._by_size: dict[object, list[int]] = defaultdict(list)
        for index, kind in enumerate(coming):
            self._by_size[kind[:3]].append(index)

    def draw(self, length: int) -> list[int]:
        """One future, as indices into `kinds`."""
        random, size = self._random, self._last
        shuffled = random.sample(range(len(self.kinds)), min(length, len(self.kinds)))
        future: dict[int, None] = {}  # an ordered set
        for _ in shuffled:
            alike = self._by_size[size] if random.random() < self._repeat else ()
            index = next(index for index in chain(alike, shuffled) if index not in future)
            future[index], size = None, self.kinds[index][:3]
        return list(future)


class InSequence:
    """The boxes of a plan, in its order. There is only this one future."""

    seen = math.inf

    def __init__(self, coming: Sequence[Traits]) -> None:
        self.kinds = list(coming)

    def draw(self, length: int) -> list[int]:
        return list(range(min(length, len(self.kinds))))
