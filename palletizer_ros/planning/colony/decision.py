"""Live: one decision on one pallet."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from random import Random

from .._kernel import FIRST_BOXES, MEMORY, Manner, Move, Packing, Refusal, Sight, weighs_like
from ..budget import Budget
from ..futures import Futures, InSequence, Shuffled, Stream
from ..question import Question
from ..site import AS_GIVEN, Site, Traits
from .live import best_routes
from .pheromones import Pheromones
from .race import Race

FIELD = 8  # first moves in the race
WIDE_FIELD = 40  # the same, where there is only one future
ROOMY_FIELD = 3  # of those for a manifest, the ones that get a higher ceiling
MORE_ROOM = 1.5  # times as high
DEPTH = 7  # moves played, before the value network takes over
MAX_DEPTH = 13  # with a long preview
ORDERING = 0.2  # of the work, for the ants to order the boxes in sight
AIM = 0.75  # the density at which the boxes of a manifest are expected to end
MAX_ENDING = 150  # boxes; if more are to come, a future is not played to its end

_Entry = tuple[Packing, list[Move]]  # for the race: a pallet, and a route to make on it


@dataclass(kw_only=True)
class Decision:
    site: Site
    packing: Packing  # a copy
    sight: Sight
    question: Question
    pheromones: Pheromones
    random: Random
    budget: Budget

    def make(self) -> Iterator[Move] | Refusal:
        """The moves that pass every rule, the best first. Later ones are found only if wanted."""
        question, known = self.question, self.question.known
        start, is_last = self._start()
        is_wide = is_last and question.in_sequence
        planned = start.planned_moves(question.places, len(known))
        moves = [*planned, *start.fittest_moves(WIDE_FIELD if is_wide else FIELD)]
        if not moves:
            return start.refusal
        if self.budget.work:
            moves = self._raced(start, moves, is_last)
        return _and_further(moves, start)

    def _raced(self, start: Packing, moves: list[Move], is_last: bool) -> list[Move]:
        question = self.question
        entries = [(start, [move]) for move in moves]
        if is_last and not question.places and start.ceiling < self.site.size[2]:
            entries = entries[: FIELD - ROOMY_FIELD] + self._with_more_room(start)
        if len(entries) == 1:
            return moves
        if not is_last:
            entries += [(start, route) for route in self._routes(start)]
        race = self._race(is_last)
        manners = [Manner(last=is_last, places=question.places)]
        if question.places:
            manners.append(Manner(last=is_last))
        field = [race.runner(*entry, manner) for entry in entries for manner in manners]
        return [runner.first for runner in race.result(field)]

    def _with_more_room(self, start: Packing) -> list[_Entry]:
        """Moves under a higher ceiling. A low one fills the hollows, but strands large boxes."""
        roomy = start.copy()
        roomy.ceiling = min(self.site.size[2], int(MORE_ROOM * start.ceiling))
        return [(roomy, [move]) for move in roomy.fittest_moves(ROOMY_FIELD)]

    def _start(self) -> tuple[Packing, bool]:
        """The pallet with its queue, and whether the rest of the order is likely to go on it."""
        packing, question = self.packing, self.question
        is_last = False
        if coming := question.coming:
            # The features judge by the past, so the boxes to come stand in for it. A short list is
            # repeated, or room would be kept for a large box that is known not to come.
            sample = list(coming[:: 1 + len(coming) // MEMORY])
            packing.recall(sample * math.ceil(FIRST_BOXES / len(sample)))
        if coming is not None and len(coming) <= MAX_ENDING:
            volume = packing.layout.volume + sum(item.volume for item in (*question.known, *coming))
            aim = math.ceil(volume / (self.site.size[0] * self.site.size[1] * AIM))
            if question.places:
                aim = max(place.top for place in question.places)
            packing.ceiling = min(self.site.size[2], max(aim, packing.height))
            is_last = aim <= self.site.size[2]
        packing.expect(question.known, self.sight)
        packing.trails = self.pheromones.trails(item.kind for item in question.known)
        return packing, is_last

    def _routes(self, start: Packing) -> list[list[Move]]:
        budget = self.budget
        seconds = budget.seconds and ORDERING * budget.seconds
        own = Budget(work=ORDERING * budget.work, seconds=seconds, stop=budget.stop)
        routes = best_routes(start, self.question.known, self.pheromones, self.random, own)
        budget.spend(own.spent)
        return routes

    def _race(self, is_last: bool) -> Race:
        question, known = self.question, self.question.known
        futures = self._futures()
        depth = min(MAX_DEPTH, DEPTH + max(0, len(known) - question.choices - 3))
        if is_last:
            depth = len(known) + len(futures.kinds)
        volumes = [math.prod(kind[:3]) for kind in futures.kinds or [known[0].traits]]
        unit = sum(volumes) / len(volumes)
        return Race(futures=futures, depth=depth, unit=unit, budget=self.budget)

    def _futures(self) -> Futures:
        question = self.question
        seen = [item.traits for item in (*question.past, *question.known)]
        if self.site.rules.size_tolerance:
            seen = _typical(seen)
        if question.coming is None:
            return Stream(seen, self.site.size[:2], self.random)
        coming = [item.traits for item in question.coming]
        return InSequence(coming) if question.in_sequence else Shuffled(coming, seen, self.random)


def _and_further(moves: list[Move], start: Packing) -> Iterator[Move]:
    yield from moves
    yield from start.fittest_moves(WIDE_FIELD)


def _typical(seen: list[Traits]) -> list[Traits]:
    """Without the scanner's and the scales' noise, so that like futures share their moves."""
    weights: dict[object, list[float]] = defaultdict(list)
    typical = []
    for length, width, height, sides, weight, max_load, _, tiers in seen:
        known = weights[length, width, height]
        near = [other for other in known if weighs_like(weight, other)]
        if not near:
            known.append(weight)
        usual = near[0] if near else weight
        typical.append((length, width, height, sides, usual, max_load, AS_GIVEN, tiers))
    return typical
