"""Chooses a stack's next move by the risk of a fall that it adds."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from ..model import Rules
from ._kernel import Item, Move
from .shaking import Shaker

NEGLIGIBLE = 0.02  # risk that a move may add, with no look for a safer one
TOLERABLE = 0.08  # that it may add, where the pallet would else be closed
TOLERABLE_IF_EXACT = 0.4  # the same for exact sizes, whose risk is from errors that they lack
DARING = 0.03  # that a stack may have in all, after a move that lacks the margin for rocking
TRIES = 5  # moves that are shaken

Candidates = Iterable[tuple[Move, Item]]  # the best first


@dataclass(frozen=True, kw_only=True)
class Vetting:
    shaker: Shaker
    moves: Sequence[Move]  # of the stack
    items: Sequence[Item]  # one for each
    negligible: float = NEGLIGIBLE
    tolerable: float = TOLERABLE

    def choice(self, candidates: Candidates) -> Move | None:
        """The first that adds a negligible risk, or else the safest, if that is tolerable.

        The candidates keep every margin, so once time is up the safest so far is taken.
        """
        least, safest = math.inf, None
        for move, item in _unlike(candidates):
            if (added := self._added_by(move, item)) <= self.negligible:
                return move
            if added < least:
                least, safest = added, move
            if self.shaker.budget.interrupted:
                return safest
        return safest if least <= self.tolerable else None

    def dared(self, candidates: Candidates) -> Move | None:
        """Of moves that lack the margin for rocking, the first that does well without it."""
        for move, item in _unlike(candidates):
            if self.shaker.budget.interrupted:
                break
            if self._risk_after(move, item, DARING) <= DARING:
                return move
        return None

    @cached_property
    def _risk(self) -> float:
        return self.shaker.verdict(self.moves, self.items).risk

    def _risk_after(self, move: Move, item: Item, enough: float = math.inf) -> float:
        return self.shaker.verdict([*self.moves, move], [*self.items, item], enough).risk

    def _added_by(self, move: Move, item: Item) -> float:
        """At most. A box on the deck stands on nothing that could sway."""
        risk = self._risk_after(move, item) if move.position[2] else 0
        return risk if risk <= self.negligible else risk - self._risk


def tolerable_risk(rules: Rules, *, is_shared: bool) -> float:
    """The most that a live move may add. A box that has another pallet to go to takes no risk."""
    if is_shared:
        return NEGLIGIBLE
    return TOLERABLE if rules.size_tolerance else TOLERABLE_IF_EXACT


def _unlike(candidates: Candidates) -> Iterator[tuple[Move, Item]]:
    """The first few, without those that are much like an earlier one."""
    tried: list[Move] = []
    for move, item in candidates:
        near = min(move.size) / 8
        alike = (other for other in tried if other.size == move.size)
        if all(math.dist(move.position, other.position) >= near for other in alike):
            yield move, item
            tried.append(move)
            if len(tried) == TRIES:
                return
