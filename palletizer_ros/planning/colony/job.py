"""One pallet to be filled from boxes that may go in any order."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from random import Random

from .._kernel import Item, Move, Networks, Packing, Sight
from ..budget import Budget
from ..shaking import Shaker
from ..site import Site
from .ants import OVERHEAD
from .moves import worth_of
from .pheromones import Leanings, Worths


@dataclass(frozen=True, kw_only=True)
class Job:
    site: Site
    items: Sequence[Item]
    worths: Worths
    leanings: Leanings
    networks: Networks
    interlock: float
    random: Random
    budget: Budget
    shaker: Shaker | None

    @cached_property
    def kinds(self) -> dict[int, Item]:
        return {item.kind: item for item in self.items}

    @cached_property
    def counts(self) -> Counter[int]:
        return Counter(item.kind for item in self.items)

    @cached_property
    def volume(self) -> float:
        return sum(item.volume for item in self.items)

    def packing(
        self, footprint: Sequence[int], ceiling: int, queue: Sequence[Item], breadth: int
    ) -> Packing:
        """An empty pallet, whose ants choose among the first `breadth` kinds of the queue."""
        bounds = (footprint[0], footprint[1], max(1, min(ceiling, self.site.size[2])))
        packing = Packing(self.site.rulebook, bounds, self.networks)
        sight = Sight(len(queue), len(queue), breadth, closed=True, interlock=self.interlock)
        packing.expect(queue, sight)
        self.budget.spend(OVERHEAD + 10 * len(queue))
        return packing

    def items_of(self, moves: Sequence[Move]) -> list[Item]:
        return [self.kinds[move.kind] for move in moves]

    def rank(self, packing: Packing) -> tuple[float, int]:
        """The fullest stack is the best, and then the lowest."""
        worth = worth_of(packing.moves, self.worths) if self.worths else packing.layout.volume
        return (worth, -packing.height)
