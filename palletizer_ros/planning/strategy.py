"""What `Palletizer` asks of an algorithm."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Protocol

from ._kernel import Item, Layout, Move, Refusal
from .question import Question


class Strategy(Protocol):
    """A pallet as one algorithm sees it."""

    layout: Layout

    def add(self, move: Move, item: Item) -> None:
        """Put on the pallet the last box that came."""

    def recall(self, past: Sequence[Item]) -> None:
        """Take these for the last boxes that came, to this pallet or to earlier ones."""

    def decide(self, question: Question) -> Move | Refusal:
        """The next move, for one of the known boxes that are in the buffer. Changes nothing."""

    def points(self) -> list[Sequence[int]]:
        """The corner nearest the start of each free space."""

    def copy(self) -> Strategy: ...


def seed_for(layout: Layout, seed: int) -> int:
    """Each decision has a seed of its own, which a restarted planner finds again."""
    return seed * 1_000_003 + len(layout)
