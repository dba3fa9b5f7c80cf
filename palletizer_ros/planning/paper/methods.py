"""`paper-point` and `paper-aco`, for one decision and for one pallet."""

from __future__ import annotations

import copy
from collections.abc import Sequence

import numpy as np

from ...model import Options
from .._kernel import Item, Move, PaperPoints, Refusal
from ..budget import Budget
from ..colony import Filled
from ..question import Question
from ..site import Site
from ..strategy import seed_for
from .colony import COLONY_SIZE, ROUNDS, paper_aco, paper_point


class Paper:
    """Online, the colony chooses among the buffer."""

    def __init__(self, site: Site, options: Options) -> None:
        self._options = options
        self._hold(PaperPoints(site.rulebook))

    def decide(self, question: Question) -> Move | Refusal:
        options, stop = self._options, question.stop
        items, points = question.known[: question.choices], self._points.copy()
        moves: list[Move] = []
        if rounds := _rounds(options):
            random = np.random.default_rng(seed_for(self.layout, options.seed))
            budget = Budget(work=rounds, seconds=options.time_limit, stop=stop)
            moves, _ = paper_aco(points, items, random, budget)
        moves = moves or paper_point(points, items)
        if moves:
            return moves[0]
        assert points.refusal
        return points.refusal

    def add(self, move: Move, item: Item) -> None:
        self._points.add(move, item)

    def recall(self, past: Sequence[Item]) -> None:
        """The paper's methods learn nothing from the boxes that have come."""

    def points(self) -> list[Sequence[int]]:
        return list(self._points.points())

    def copy(self) -> Paper:
        twin = copy.copy(self)
        twin._hold(self._points.copy())
        return twin

    def _hold(self, points: PaperPoints) -> None:
        self._points, self.layout = points, points.layout


def fill_pallet(site: Site, items: Sequence[Item], options: Options, budget: Budget) -> Filled:
    """The colony counts rounds, and takes only the time limit and the stop from `budget`.

    Of an order that goes in parts, the rounds are those of the last part.
    """
    points, random = PaperPoints(site.rulebook), np.random.default_rng(options.seed)
    parts = [items[first : first + COLONY_SIZE] for first in range(0, len(items), COLONY_SIZE)]
    moves: list[Move] = []
    figures: list[float] = []
    for part in parts:
        if moves and budget.is_cut_off:
            break
        seconds = budget.seconds and budget.seconds / len(parts)
        rounds = Budget(work=_rounds(options), seconds=seconds, stop=budget.stop)
        laid, figures = paper_aco(points, part, random, rounds)
        moves += laid
    return Filled(moves=moves or paper_point(points, items), rounds=tuple(figures))


def _rounds(options: Options) -> float:
    """With none, the colony is the point strategy."""
    return ROUNDS * options.effort if options.algorithm == "paper-aco" else 0
