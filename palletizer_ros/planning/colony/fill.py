"""One pallet from boxes that may go in any order."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from random import Random
from typing import Any

from ...model import Options
from .._kernel import Item, Move, Packing
from ..budget import Budget
from ..points import interlock_of, load_weights, regime_of
from ..shaking import shaker_for
from ..site import Site
from .bounds import Bounds
from .castes import BlockAnts, BoxAnts, wants_blocks
from .colony import Colony
from .footprints import promising_footprints
from .gripping import for_the_gripper
from .heavy_below import with_heavy_below
from .job import Job
from .layered import layered_starts
from .leanings import leanings_of
from .pheromones import Worths

WORK = 800_000  # for each box at effort 1
ROUNDS = 24
FRESH = 3  # the first rounds start from the empty pallet
FOOTPRINTS = 24
TRIAL = 0.06  # of the work, for each caste to show which suits the boxes


@dataclass(frozen=True, kw_only=True)
class Filled:
    moves: list[Move]  # each names its box by `kind`
    rounds: tuple[float, ...] = ()  # as in `Stack`

    @property
    def height(self) -> int:
        return max((move.top for move in self.moves), default=0)


def fill_pallet(
    site: Site, items: Sequence[Item], worths: Worths, options: Options, budget: Budget
) -> Filled:
    """The stack of most worth, and then the lowest, that is found."""
    bare = site
    if site.arm.gripper_length:
        # A gripper is only in the way of a box that comes after a taller one, and here none has to.
        arm = replace(site.arm, gripper_length=0, gripper_width=0)
        bare = Site(pallet=site.pallet, rules=site.rules, arm=arm)
    effort = options.effort if budget.work else 0
    job = Job(
        site=bare,
        items=items,
        worths=worths,
        leanings=leanings_of(items, worths),
        networks=load_weights(options.weights)[regime_of(site.rules, "offline")].networks,
        interlock=interlock_of(site.rules, options),
        random=Random(options.seed),
        budget=budget,
        shaker=shaker_for(site, items, effort=effort, seed=options.seed, budget=budget),
    )
    search = _Search(job, options)
    colony = search.run()
    length, width, _ = colony.best.layout.extent
    is_compact = options.objective == "bounding-box"
    stack = with_heavy_below(job, colony.best, (length, width) if is_compact else colony.footprint)
    if bare is not site:
        stack = for_the_gripper(job, stack, site)
    return Filled(moves=stack.moves, rounds=tuple(search.figures))


class _Search:
    """Scouts, then a race between footprints and castes, then the winner's rounds."""

    def __init__(self, job: Job, options: Options) -> None:
        self._job, self._budget, self._effort = job, job.budget, options.effort
        self._is_compact = options.objective == "bounding-box"
        self._bounds = Bounds(job)
        self._colonies: list[Colony[Any]] = []
        self._is_done = False
        self.figures: list[float] = []

    def run(self) -> Colony[Any]:
        self._scout()
        # Weight or crush limits may have ended the pallet sooner than the caller expected.
        placed = len(self._leader().best.layout)
        self._budget.work = min(self._budget.work, 1.25 * WORK * self._effort * placed)
        self._improve(self._race())
        return self._leader()

    def _scout(self) -> None:
        job = self._job
        footprints = [job.site.size[:2]]
        if self._is_compact:
            count = FOOTPRINTS if self._budget.work else 4
            footprints = promising_footprints(job.site, job.items, count)
        for footprint in footprints:
            if self._colonies and self._budget.interrupted:
                break
            self._scout_boxes(footprint)
            if wants_blocks(job) and self._goes_on():
                self._colonies.append(Colony(job, BlockAnts(job, footprint)))
                self._colonies[-1].scout()
        self._note()

    def _scout_boxes(self, footprint: tuple[int, int]) -> None:
        job = self._job
        colony = Colony(job, BoxAnts(job, footprint))
        self._colonies.append(colony)
        for start in layered_starts(job, (*footprint, job.site.size[2])):
            colony.scout(start)
        if not len(colony.best.layout) or self._goes_on():
            colony.scout()
            colony.scout_in_stages()

    def _race(self) -> Colony[Any]:
        """The worse half drops out after each heat."""
        field, budget = list(self._colonies), self._budget
        while len(field) > 1 and budget.left and self._goes_on():
            share = 1 / (1 + math.ceil(math.log2(len(field)))) / len(field)
            work = budget.left * (share if self._is_compact else TRIAL)
            for colony in reversed(field):
                if self._goes_on():
                    colony.round(work, fresh=True)
                    self._note()
            field.sort(key=self._standing, reverse=True)
            del field[(len(field) + 1) // 2 :]
        return field[0]

    def _improve(self, colony: Colony[Any]) -> None:
        for done in range(3 * ROUNDS):
            if not (self._budget.left and self._goes_on()):
                break
            fresh = done < FRESH and not self._is_compact
            colony.round(self._budget.left / max(2, ROUNDS - done), fresh=fresh)
            self._note()

    def _goes_on(self) -> bool:
        best = self._leader().best
        if self._is_compact:
            self._is_done = not best.waiting and self._figure(best) >= 1
        else:
            self._is_done = self._is_done or (best.height > 0 and self._bounds.are_met_by(best))
        return not (self._is_done or self._budget.interrupted)

    def _leader(self) -> Colony[Any]:
        return max(self._colonies, key=self._standing)

    def _standing(self, colony: Colony[Any]) -> tuple[float, int]:
        worth, lowness = self._job.rank(colony.best)
        return (worth, -math.prod(colony.best.layout.extent) if self._is_compact else lowness)

    def _figure(self, stack: Packing) -> float:
        """Its volume over the space that it is judged by."""
        pallet = self._job.site.pallet
        space = pallet.length * pallet.width * (pallet.height if stack.waiting else stack.height)
        if self._is_compact and not stack.waiting:
            space = math.prod(stack.layout.extent)
        return stack.layout.volume / max(1, space)

    def _note(self) -> None:
        self.figures.append(round(max([self._figure(self._leader().best), *self.figures]), 4))
