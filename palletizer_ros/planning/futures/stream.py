"""Likely futures, drawn from the boxes seen so far."""

from __future__ import annotations

from bisect import bisect
from collections import Counter
from collections.abc import Sequence
from itertools import accumulate
from random import Random

from ..site import Traits

_NOVELTIES = 150  # made-up boxes that stand for those not seen yet
_RECENT = 12  # runs that say how often a new size comes
_DOUBT = 8  # boxes in a run, at which it says as much as the whole stream does


class Stream:
    """Futures like the stream seen: as prone to runs, and as likely to bring a new size."""

    def __init__(self, seen: Sequence[Traits], deck: tuple[int, int], random: Random) -> None:
        """`seen` is in arrival order and ends with the last box known."""
        self.seen = len(seen)
        self._random = random
        sizes = [kind[:3] for kind in seen]
        self._runs = [0, *(n for n in range(1, len(seen)) if sizes[n] != sizes[n - 1])]
        self._run = len(seen) - self._runs[-1]  # boxes in the run that is under way
        self._repeat = (len(seen) - len(self._runs) + 0.3) / len(seen)
        # A stream that has runs also comes back to its recent sizes, though not at once.
        ages = range(len(self._runs) - 1, -1, -1)
        recency = (age ** (-1.6 * self._repeat) if age else 1e-6 for age in ages)
        self._recency = list(accumulate(recency))
        # Good and Turing's estimates: the share of runs whose size has come only once, and the
        # share of sizes with a height of their own.
        counts = Counter(sizes[n] for n in self._runs)
        recent = self._runs[-_RECENT:]
        self._novel = sum(counts[sizes[n]] == 1 for n in recent) / len(recent)
        heights = Counter(size[2] for size in counts)
        self._new_height = list(heights.values()).count(1) / len(counts)
        self._novelties = range(len(seen), len(seen) + _NOVELTIES)
        novelties = [self._recombined(seen, deck) for _ in self._novelties]
        # After n sizes, the next new one is the largest so far once in n + 1.
        largest = max(seen, key=lambda kind: kind[0] * kind[1])
        for index in range(round(_NOVELTIES / (len(counts) + 1))):
            novelties[index] = self._grown(largest, deck)
        self.kinds = [*seen, *novelties]

    def draw(self, length: int) -> list[int]:
        """One future, as indices into `kinds`."""
        random, future, last, run = self._random, [], self.seen - 1, self._run
        for _ in range(length):
            # The longer a run has lasted, the likelier it is to go on.
            if random.random() < (0.9 * self._repeat * _DOUBT + run - 1) / (_DOUBT + run - 1):
                run += 1
            elif random.random() < self._novel:
                last, run = random.choice(self._novelties), 1
            else:
                # As `random.choices` would, without its overhead on this hot path.
                ball = random.random() * self._recency[-1]
                last, run = self._runs[bisect(self._recency, ball, 0, len(self._runs) - 1)], 1
            future.append(last)
        return future

    def _recombined(self, seen: Sequence[Traits], deck: tuple[int, int]) -> Traits:
        """One seen box with another's height or near it; half the time, with a third's edge too."""
        random = self._random
        base, other, third = (seen[random.choice(self._runs)] for _ in range(3))
        length, width, _, sides, weight, max_load, excess, tiers = base
        if random.random() < 0.5:
            edges = (random.choice(base[:2]), random.choice(third[:2]))
            length, width = max(edges), min(*edges, max(base[1], third[1], min(deck) // 2))
        if random.random() < self._new_height:
            height = max(1, round(other[2] * random.uniform(0.85, 1.15)))
        else:
            height = other[2]
        weight *= length * width * height / (base[0] * base[1] * base[2])
        return (length, width, height, sides & other[3] or sides, weight, max_load, excess, tiers)

    def _grown(self, kind: Traits, deck: tuple[int, int]) -> Traits:
        """A box with a larger footprint, which stops growing at a quarter of the deck."""
        length, width = (
            max(edge, min(int(edge * self._random.uniform(1.1, 1.6)), limit // 2))
            for edge, limit in zip(kind[:2], sorted(deck, reverse=True), strict=True)
        )
        return (max(length, width), min(length, width), *kind[2:])
