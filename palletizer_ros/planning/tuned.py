"""A live pallet as `tuned`, the default algorithm, sees it."""

from __future__ import annotations

import copy
from collections.abc import Mapping, Sequence
from random import Random

from ..model import Options
from ._kernel import MEMORY, ROCKS_OVER, Item, Move, Packing, Refusal, Sight
from .budget import Budget
from .colony import REMEMBERED, Decision, Pheromones, trails_of
from .patterns import next_in_run
from .points import Explanation, Weights, explain, interlock_of, regime_of
from .question import Question
from .shaking import shaker_for
from .site import Site
from .strategy import seed_for
from .vetting import Vetting, tolerable_risk

WORK = 1_050_000  # for a decision at effort 1
SHARED = 1.7  # times as much where pallets share the boxes: what their 300 ms have room for

_DARED = 16  # moves that are looked for, once none keeps the margin for rocking
_SHAKING = 0.4  # of a time limit
_BREADTH = 12  # kinds in the buffer that are scored, unless none of them has a place


class Tuned:
    def __init__(self, site: Site, options: Options, weights: Mapping[str, Weights]) -> None:
        self._site, self._options = site, options
        self._shared_weights = weights[regime_of(site.rules, "online", open_pallets=2)]
        interlock = interlock_of(site.rules, options)
        self._sights = {
            choices: Sight(choices, options.window, _BREADTH, closed=False, interlock=interlock)
            for choices in range(1, options.buffer + 1)
        }
        self._laid: list[tuple[Move, Item]] = []
        networks = weights[regime_of(site.rules, "online")].networks
        self._hold(Packing(site.rulebook, site.size, networks))

    def decide(self, question: Question) -> Move | Refusal:
        options, known = self._options, question.known
        # A buffer that is short only because the stream is will fill again.
        sight = self._sights[options.buffer if question.choices >= len(known) else question.choices]
        if not (options.effort or question.coming is not None or self._site.rules.size_tolerance):
            packing = self._packing_for(question) if question.is_shared else self._packing
            return packing.fittest_move(known, sight)
        whole = Budget(work=0, seconds=options.time_limit, stop=question.stop)
        if options.effort and (
            move := next_in_run(self._site, self.layout, question, options.time_limit)
        ):
            return move
        vetting = self._vetting(question, whole)
        seconds = whole.seconds_left
        seconds = seconds and seconds * (1 - _SHAKING if vetting else 1)
        work = WORK * options.effort * (SHARED if question.is_shared else 1)
        moves = Decision(
            site=self._site,
            packing=self._packing_for(question),
            sight=sight,
            question=question,
            pheromones=self._pheromones(known),
            random=Random(seed_for(self.layout, options.seed)),
            budget=Budget(work=work, seconds=seconds, stop=question.stop),
        ).make()
        if isinstance(moves, Refusal):
            may_dare = moves.name == ROCKS_OVER.name  # that rule is checked last
            return (vetting and may_dare and self._dared(question, sight, vetting)) or moves
        if not vetting or whole.interrupted:
            return next(moves)
        return vetting.choice((move, known[move.slot]) for move in moves) or ROCKS_OVER

    def explain(self, question: Question, move: Move) -> Explanation | None:
        packing, known = self._packing_for(question), question.known
        packing.expect(known, self._sights[self._options.buffer])
        packing.trails = self._pheromones(known).trails(item.kind for item in known)
        return explain(packing, move)

    def add(self, move: Move, item: Item) -> None:
        self._packing.receive(move, item)
        self._laid.append((move, item))

    def recall(self, past: Sequence[Item]) -> None:
        self._packing.recall(past)

    def points(self) -> list[Sequence[int]]:
        return [(x, y, z) for x, y, _, _, z in self._packing.spaces()]

    def copy(self) -> Tuned:
        twin = copy.copy(self)
        twin._laid = self._laid.copy()
        twin._hold(self._packing.copy())
        return twin

    def _hold(self, packing: Packing) -> None:
        self._packing, self.layout = packing, packing.layout

    def _packing_for(self, question: Question) -> Packing:
        """A copy. With a size tolerance, the question has the past's sizes as they now seem."""
        packing = self._packing.copy()
        if self._site.rules.size_tolerance:
            packing.recall(list(question.past)[-MEMORY:])
        if question.is_shared:
            packing.networks = self._shared_weights.networks
        return packing

    def _dared(self, question: Question, sight: Sight, vetting: Vetting) -> Move | None:
        """A move that lacks the margin for rocking, if shaking shows that it can do without."""
        packing, known = self._packing_for(question), question.known
        packing.dare()
        packing.expect(known, sight)
        return vetting.dared((move, known[move.slot]) for move in packing.fittest_moves(_DARED))

    def _vetting(self, question: Question, budget: Budget) -> Vetting | None:
        """None where the stack is not shaken, or a time limit leaves no time to."""
        options, seen = self._options, [*question.past, *question.known]
        seed = seed_for(self.layout, options.seed)
        shaker = shaker_for(self._site, seen, effort=options.effort, seed=seed, budget=budget)
        if not shaker:
            return None
        if budget.seconds and shaker.seconds_for(len(self._laid)) > _SHAKING * budget.seconds:
            return None
        return Vetting(
            shaker=shaker,
            moves=[move for move, _ in self._laid],
            items=[item for _, item in self._laid],
            tolerable=tolerable_risk(self._site.rules, is_shared=question.is_shared),
        )

    def _pheromones(self, known: Sequence[Item]) -> Pheromones:
        laid = self._laid[-REMEMBERED:] if self._options.effort else []
        return trails_of(laid, known, self._site.size[2])
