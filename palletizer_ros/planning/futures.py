"""Likely futures, drawn from the boxes seen so far."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from random import Random

from .site import Kind

_NOVELTIES = 24  # made-up boxes that stand for those not seen yet


class Futures:
    """Streams like the one seen: as prone to runs, and as likely to bring a new size."""

    def __init__(self, seen: Sequence[Kind], deck: int, random: Random) -> None:
        """`seen` is in arrival order and ends with the last box known; `deck` is in mm²."""
        self._random, self._last = random, len(seen) - 1
        sizes = [kind[:3] for kind in seen]
        self._runs = [0, *(n for n in range(1, len(seen)) if sizes[n] != sizes[n - 1])]
        self._repeat = (sum(a == b for a, b in pairwise(sizes)) + 0.3) / len(seen)
        # Good and Turing's estimate: the share of runs whose size has come only once.
        counts = Counter(sizes[n] for n in self._runs)
        self._novel = sum(count == 1 for count in counts.values()) / len(self._runs)
        self._novelties = range(len(seen), len(seen) + _NOVELTIES)
        novelties = [self._recombined(seen) for _ in self._novelties]
        # After n sizes, the next new one is the largest so far once in n + 1.
        for index in range(round(_NOVELTIES / (len(counts) + 1))):
            novelties[index] = _doubled(novelties[index], deck)
        self.kinds = [*seen, *novelties]

    def draw(self, length: int) -> list[int]:
        """One future, as indices into `kinds`."""
        random, future, last = self._random, [], self._last
        for _ in range(length):
            if random.random() >= self._repeat:
                last = random.choice(
                    self._novelties if random.random() < self._novel else self._runs
                )
            future.append(last)
        return future

    def _recombined(self, seen: Sequence[Kind]) -> Kind:
        """One seen box's footprint with another's height."""
        base, other = (seen[self._random.choice(self._runs)] for _ in range(2))
        length, width, height, may_tip, weight, max_load = base
        return (length, width, other[2], may_tip and other[3], weight * other[2] / height, max_load)


def _doubled(kind: Kind, deck: int) -> Kind:
    """Two such boxes side by side as one, unless that covers more than a quarter of the deck."""
    length, width, height, may_tip, weight, max_load = kind
    if 8 * length * width > deck:
        return kind
    return (max(length, 2 * width), min(length, 2 * width), height, may_tip, 2 * weight, max_load)
