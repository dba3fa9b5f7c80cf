"""One online decision, by each algorithm."""

from __future__ import annotations

import copy
import math
from collections.abc import Sequence
from functools import lru_cache
from random import Random
from typing import Protocol

import numpy as np

from ..model import Options
from . import paper
from ._kernel import MEMORY, Item, Layout, Move, Networks, Packing, PaperPoints, Refusal
from .budget import Budget
from .futures import Futures
from .layers import stack_run
from .lookahead import FIELD, Lookahead
from .site import Kind, Site, item_of

WORK = 1_050_000  # for a decision at effort 1
_BREADTH = 12  # kinds in the buffer that are scored, unless none of them has a place
_MAX_RUN = 2_500  # boxes on one pallet that a layer pattern is laid out for


class Strategy(Protocol):
    """A pallet as one algorithm sees it."""

    @property
    def layout(self) -> Layout: ...

    def add(self, move: Move, item: Item) -> None: ...

    def points(self) -> list[list[int]]: ...

    def copy(self) -> Strategy: ...

    def decide(
        self, known: Sequence[Item], past: Sequence[Item], options: Options, seed: int
    ) -> Move | Refusal:
        """The next move for one of the first `options.buffer` known boxes. Changes nothing."""


class Tuned:
    def __init__(self, site: Site, networks: Networks) -> None:
        self._site = site
        self._packing = Packing(site.problem, site.pallet.size, networks)

    @property
    def layout(self) -> Layout:
        return self._packing.layout

    def add(self, move: Move, item: Item) -> None:
        self._packing.add(move, item)

    def points(self) -> list[list[int]]:
        return self._packing.points()

    def copy(self) -> Tuned:
        twin = copy.copy(self)
        twin._packing = self._packing.copy()
        return twin

    def decide(
        self, known: Sequence[Item], past: Sequence[Item], options: Options, seed: int
    ) -> Move | Refusal:
        start = self._packing.copy()
        start.expect(known, past[-MEMORY:], options.buffer, options.window, _BREADTH, False)
        if not options.effort:
            moves = start.best_moves(1) or start.best_moves(1, thorough=True)
            return moves[0] if moves else start.refusal
        budget = Budget(work=WORK * options.effort, seconds=options.time_limit)
        if self._has_time_for_pattern(known[0], options) and (
            move := self._follow_pattern(start.layout, known)
        ):
            return move
        moves = start.best_moves(FIELD) or start.best_moves(FIELD, thorough=True)
        if len(moves) < 2:
            return moves[0] if moves else start.refusal
        seen = [item.traits for item in (*past, *known)]
        futures = Futures(seen, self._site.pallet.size[:2], Random(seed))
        lookahead = Lookahead(
            start=start,
            futures=futures,
            items=list(map(item_of, futures.kinds)),
            buffer=options.buffer,
            budget=budget,
        )
        return lookahead.choose(moves)

    def rush(
        self, waiting: Sequence[Item], past: Sequence[Item], options: Options
    ) -> list[tuple[Move, list[int]]]:
        """Add the moves that `decide` would give at effort 0, and return them with their grips."""
        return self._packing.rush(waiting, past[-MEMORY:], options.buffer, options.window, _BREADTH)

    def _has_time_for_pattern(self, item: Item, options: Options) -> bool:
        """Finding one cannot be cut short. It takes about 2 ms for each box in a layer."""
        pallet, (length, width, height, may_tip) = self._site.pallet, item.shape
        in_layer = pallet.length * pallet.width / (length * width)
        seconds = in_layer * (0.002 + 0.0002 * pallet.height / height) * (3 if may_tip else 1)
        return seconds <= (options.time_limit or math.inf)

    def _follow_pattern(self, layout: Layout, known: Sequence[Item]) -> Move | None:
        """The next slot of the best layers, while the pallet has had only this size of box."""
        item = known[0]
        size = sorted(item.shape[:3])
        if any(other.shape != item.shape for other in known):
            return None
        placed = layout.moves
        if any(sorted(move.size) != size for move in placed[:1] + placed[-1:]):
            return None
        # The pattern is for the size alone; the weight may vary along a run, and is checked here.
        run = _run(self._site, (*item.shape, 0.0, math.inf))
        taken = {(move.position, move.size) for move in placed}
        if not taken <= run.keys():
            return None
        free = (move for slot, move in run.items() if slot not in taken)
        move = next((move for move in free if layout.check(move, item) == Refusal.none), None)
        return move and Move(move.position, move.size)


@lru_cache(maxsize=16)
def _run(site: Site, kind: Kind) -> dict[object, Move]:
    item = item_of(kind)
    count = min(_MAX_RUN, int(site.pallet.volume / item.volume))
    moves = stack_run(site, [item] * count, site.pallet.size) if count else []
    return {(move.position, move.size): move for move in moves}


class Paper:
    def __init__(self, site: Site) -> None:
        self._points = PaperPoints(site.problem)

    @property
    def layout(self) -> Layout:
        return self._points.layout

    def add(self, move: Move, item: Item) -> None:
        self._points.add(move, item)

    def points(self) -> list[list[int]]:
        return self._points.points()

    def copy(self) -> Paper:
        twin = copy.copy(self)
        twin._points = self._points.copy()
        return twin

    def decide(
        self, known: Sequence[Item], past: Sequence[Item], options: Options, seed: int
    ) -> Move | Refusal:
        items = known[: options.buffer]
        points = self._points.copy()
        moves = []
        if options.algorithm == "paper-aco":
            budget = Budget(work=paper.ROUNDS * options.effort, seconds=options.time_limit)
            moves = paper.paper_aco(points, items, np.random.default_rng(seed), budget)
        moves = moves or paper.paper_point(points, items)
        return moves[0] if moves else points.refusal
