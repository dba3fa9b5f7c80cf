"""The colony's memory: at what height each kind of box goes next, and which way it is turned."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from types import MappingProxyType
from typing import Any

from .._kernel import BANDS, Move, Trail, Trails

POWER = 1.0  # of the pheromone, where it multiplies the fitness; 0 turns the trails off
EVAPORATION = 0.15  # of each trail, in a round
DEPOSIT = 0.3  # by the best ant, on each kind's commonest band
TURN_DEPOSIT = 0.16  # and on its commonest orientation
LEFT_OVER = 1.0  # on a kind whose boxes all found no place

_TURNS = 6
_NONE: Mapping[int, Any] = MappingProxyType({})

Worths = Mapping[int, float]  # by kind, of each mm³; 1 where there is none
Leanings = Mapping[int, Sequence[float]]  # by kind: fitness that is added in each band


class Pheromones:
    """The paper's two pheromones, laid on kinds of box. A trail is 1 where no ant has been.

    The paper's first says which box follows which. Here it says in which band of height a kind
    goes next, which still holds when the boxes before it change.
    """

    def __init__(self, height: int, strength: float = 1) -> None:
        """The bands divide `height`. `strength` scales the pheromone's power."""
        self._height, self._power = max(1, height), POWER * strength
        self._bands: dict[int, list[float]] = defaultdict(lambda: [0.0] * BANDS)
        self._turns: dict[int, list[float]] = defaultdict(lambda: [0.0] * _TURNS)

    def evaporate(self) -> None:
        for trail in (*self._bands.values(), *self._turns.values()):
            trail[:] = [(1 - EVAPORATION) * laid for laid in trail]

    def deposit(self, moves: Sequence[Move]) -> None:
        """Along one ant's route."""
        _lay(self._bands, DEPOSIT, ((move.kind, self._band(move)) for move in moves))
        _lay(self._turns, TURN_DEPOSIT, ((move.kind, move.turn) for move in moves))

    def hasten(self, shares: Mapping[int, float]) -> None:
        """These shares of each kind were left over, so the next ants take them sooner."""
        for kind, share in shares.items():
            self._bands[kind][:] = [laid + LEFT_OVER * share for laid in self._bands[kind]]

    def urge(self, kind: int) -> float:
        """The logarithm of a kind's share of the roulette for coming early."""
        return self._logarithm(min(self._bands[kind])) if kind in self._bands else 0

    def trails(
        self, kinds: Iterable[int], leanings: Leanings = _NONE, worths: Worths = _NONE
    ) -> Trails:
        """As the ants meet them."""
        trails = {}
        for kind in kinds:
            bands, turns = leanings.get(kind, [0.0] * BANDS), [0.0] * _TURNS
            if kind in self._bands:
                bands = [
                    self._logarithm(a) + b for a, b in zip(self._bands[kind], bands, strict=True)
                ]
                turns = list(map(self._logarithm, self._turns[kind]))
            trails[kind] = Trail(bands, turns, worths.get(kind, 1.0))
        return Trails(trails, self._height)

    def _logarithm(self, laid: float) -> float:
        """Rounded, so that no plan hangs on the last digit of one machine's logarithm."""
        return round(self._power * math.log1p(laid), 3)

    def _band(self, move: Move) -> int:
        return min(BANDS - 1, move.position[2] * BANDS // self._height)


def _lay(trails: dict[int, list[float]], amount: float, steps: Iterable[tuple[int, int]]) -> None:
    """A step is a kind and an index. A kind's commonest gets the whole amount."""
    counts = Counter(steps)
    most: dict[int, int] = {}
    for (kind, _), count in counts.items():
        most[kind] = max(count, most.get(kind, 0))
    for (kind, index), count in counts.items():
        trails[kind][index] += amount * count / most[kind]
