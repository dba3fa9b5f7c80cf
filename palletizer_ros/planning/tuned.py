"""One online decision by `tuned`, the default algorithm."""

from __future__ import annotations

import copy
from collections.abc import Sequence
from random import Random

from ..model import Options
from ._kernel import Item, Move, Networks, Packing, Refusal, Sight
from .budget import Budget
from .futures import FIELD, Futures, Race
from .patterns import next_in_run
from .points import Explanation, explain, interlock_of
from .site import Site
from .strategy import Stop, seed_for

WORK = 1_050_000  # for a decision at effort 1
_BREADTH = 12  # kinds in the buffer that are scored, unless none of them has a place


class Tuned:
    def __init__(self, site: Site, options: Options, networks: Networks) -> None:
        self._site, self._options = site, options
        self._sight = Sight(
            options.buffer,
            options.window,
            _BREADTH,
            closed=False,
            interlock=interlock_of(site.rules, options),
        )
        self._hold(Packing(site.rulebook, site.pallet.size, networks))

    def decide(self, known: Sequence[Item], past: Sequence[Item], stop: Stop) -> Move | Refusal:
        options = self._options
        if not options.effort:
            return self._packing.fittest_move(known, self._sight)
        budget = Budget(work=WORK * options.effort, seconds=options.time_limit, stop=stop)
        if move := next_in_run(self._site, self.layout, known, past, options.time_limit):
            return move
        start = self._facing(known)
        moves = start.fittest_moves(FIELD)
        if len(moves) < 2:
            return moves[0] if moves else start.refusal
        seen = [item.traits for item in (*past, *known)]
        random = Random(seed_for(self.layout, options.seed))
        futures = Futures(seen, self._site.pallet.size[:2], random)
        race = Race(start=start, futures=futures, buffer=options.buffer, budget=budget)
        return race.winner(moves)

    def explain(self, known: Sequence[Item], move: Move) -> Explanation | None:
        return explain(self._facing(known), move)

    def add(self, move: Move, item: Item) -> None:
        self._packing.receive(move, item)

    def recall(self, past: Sequence[Item]) -> None:
        self._packing.recall(past)

    def points(self) -> list[Sequence[int]]:
        return [(x, y, z) for x, y, _, _, z in self._packing.spaces()]

    def copy(self) -> Tuned:
        twin = copy.copy(self)
        twin._hold(self._packing.copy())
        return twin

    def _hold(self, packing: Packing) -> None:
        self._packing, self.layout = packing, packing.layout

    def _facing(self, known: Sequence[Item]) -> Packing:
        packing = self._packing.copy()
        packing.expect(known, self._sight)
        return packing
