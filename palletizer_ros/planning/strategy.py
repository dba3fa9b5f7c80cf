"""What `Palletizer` asks of an algorithm."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Protocol

from ._kernel import Item, Layout, Move, Refusal

Stop = Callable[[], bool] | None


@dataclass(kw_only=True, slots=True)
class Question:
    """All that a decision may know, beside the pallet."""

    known: Sequence[Item]  # the boxes in sight
    choices: int  # how many of them may go next
    past: Sequence[Item] = ()
    stop: Stop = None
    coming: Sequence[Item] | None = None  # all the boxes after those in sight, if they are listed
    in_sequence: bool = False  # whether they are expected in that order
    places: Sequence[Move] = ()  # of a plan that is being followed
    pallets: int = 1  # that bid for the box, and share the time limit
    is_patient: bool = False  # a box with no place here will go to another, and not end this one


class Strategy(Protocol):
    """A pallet as one algorithm sees it."""

    layout: Layout

    def add(self, move: Move, item: Item) -> None:
        """Put on the pallet the last box that came."""

    def recall(self, past: Sequence[Item]) -> None:
        """Take these for the last boxes that came, to this pallet or to earlier ones."""

    def decide(self, question: Question) -> tuple[Move | Refusal, float | None]:
        """The next move, and what the pallet gains by it, if that is weighed. Changes nothing."""

    def points(self) -> list[Sequence[int]]:
        """The corner nearest the start of each free space."""

    def copy(self) -> Strategy: ...


def seed_for(layout: Layout, seed: int) -> int:
    """Each decision has a seed of its own, which a restarted planner finds again."""
    return seed * 1_000_003 + len(layout)
