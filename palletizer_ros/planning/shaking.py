"""How likely a stack is to fall, by pushing versions of it that have the errors of a real line."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from . import _kernel
from ._kernel import DRAWS_AT_A_TIME, Item, Move
from .budget import Budget, threads
from .site import Site

DRAWS = 16  # versions of a stack, at effort 1
MOST_BOXES = 400  # in a stack that is shaken
# A stack that sways this many mm may be set rocking by what the model leaves out, such as
# vibration. One that sways that many has fallen.
HARMLESS, FALLEN = 20, 50

_MOST_DRAWS = 64
_BATCH = 2 * DRAWS_AT_A_TIME  # between looks at the risk so far
_WORK = 300  # for each box in each version, in the kernel's units
_SECONDS = 1e-4  # the same, on a slow processor


@dataclass(frozen=True, kw_only=True)
class Verdict:
    risk: float  # roughly, the chance of a fall
    loosest: int  # the index of the box that sways most; -1 if none sways far


@dataclass(frozen=True, kw_only=True)
class Shaker:
    site: Site
    seen: Sequence[Item]  # all the boxes whose sizes are known
    draws: int
    seed: int
    budget: Budget

    def verdict(
        self, moves: Sequence[Move], items: Sequence[Item], enough: float = math.inf
    ) -> Verdict:
        """Stacks that begin with the same moves are given the same errors there.

        Once the risk is known to be over `enough`, the verdict gives only that much.
        """
        blame: dict[int, float] = defaultdict(float)
        for done in range(0, self.draws if 0 < len(moves) <= MOST_BOXES else 0, _BATCH):
            draws = min(_BATCH, self.draws - done)
            upsets = _kernel.shake(
                self.site.rulebook,
                moves,
                items,
                self.seen,
                seed=self.seed + done,
                draws=draws,
                threads=threads(),
            )
            self.budget.spend(_WORK * len(moves) * draws)
            for upset in upsets:
                if upset.shift > HARMLESS:
                    share = min(1, (upset.shift - HARMLESS) / (FALLEN - HARMLESS))
                    blame[upset.box] += share / self.draws
            if math.fsum(blame.values()) > enough:
                break
        loosest = max(blame, key=blame.__getitem__, default=-1)
        return Verdict(risk=math.fsum(blame.values()), loosest=loosest)

    def seconds_for(self, boxes: int) -> float:
        """About the longest that a verdict takes."""
        return _SECONDS * boxes * self.draws


def shaker_for(
    site: Site, seen: Sequence[Item], *, effort: float, seed: int, budget: Budget
) -> Shaker | None:
    """None at effort 0, and where the pallet stands still."""
    if not (effort and site.rules.max_acceleration):
        return None
    wanted = min(_MOST_DRAWS, DRAWS * math.sqrt(effort))
    draws = DRAWS_AT_A_TIME * math.ceil(wanted / DRAWS_AT_A_TIME)
    return Shaker(site=site, seen=seen, draws=draws, seed=seed % 2**32, budget=budget)
