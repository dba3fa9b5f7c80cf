"""One online decision, by each algorithm."""

from __future__ import annotations

import copy
import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import islice
from random import Random
from typing import Protocol

import numpy as np

from ..model import Options
from . import paper
from ._kernel import MEMORY, Item, Layout, Move, Networks, Packing, PaperPoints, Refusal
from .budget import Budget
from .futures import Futures
from .layers import stack_run
from .lookahead import FIELD, Lookahead, after
from .site import Kind, Site, item_of

WORK = 2_400_000  # for a decision at effort 1
_BREADTH = 12  # kinds in the buffer that are scored, unless none of them has a place
_FIRST_BOXES = 8  # until so many have come, the next may well be far larger than any of them
_MAX_RUN = 2_500  # boxes on one pallet that a layer pattern is laid out for


class Strategy(Protocol):
    """A pallet as one algorithm sees it."""

    @property
    def layout(self) -> Layout: ...

    def add(self, move: Move, item: Item) -> None: ...

    def points(self) -> list[list[int]]: ...

    def copy(self) -> Strategy: ...

    def decide(
        self, known: Sequence[Kind], past: Sequence[Kind], options: Options, seed: int
    ) -> Move | Refusal:
        """The next move for one of the first `options.buffer` known boxes. Changes nothing."""


class Tuned:
    def __init__(self, site: Site, networks: Networks) -> None:
        self._site = site
        self._packing = Packing(site.problem, site.pallet.size, networks)
        self._moves: list[Move] = []

    @property
    def layout(self) -> Layout:
        return self._packing.layout

    def add(self, move: Move, item: Item) -> None:
        self._packing.add(move, item)
        self._moves.append(move)

    def points(self) -> list[list[int]]:
        return self._packing.points()

    def copy(self) -> Tuned:
        twin = copy.copy(self)
        twin._packing, twin._moves = self._packing.copy(), list(self._moves)
        return twin

    def decide(
        self, known: Sequence[Kind], past: Sequence[Kind], options: Options, seed: int
    ) -> Move | Refusal:
        budget = Budget(work=WORK * options.effort, seconds=options.time_limit)
        start = self._packing.copy()
        if self._has_time_for_pattern(known[0], options) and (
            move := self._follow_pattern(start.layout, known)
        ):
            return move
        # The known kinds are numbered from 0, for the pheromones.
        numbers = {kind: number for number, kind in enumerate(dict.fromkeys(known))}

        def item(kind: Kind) -> Item:
            return Item(*kind, numbers[kind]) if kind in numbers else item_of(kind)

        start.expect(
            queue=[item(kind) for kind in known],
            past=[item_of(kind) for kind in past[-MEMORY:]],
            buffer=options.buffer,
            window=options.window,
            breadth=_BREADTH,
            closed=False,
        )
        count = FIELD if options.effort else 1
        moves = start.best_moves(count) or start.best_moves(count, thorough=True)
        if self._moves and len(past) < _FIRST_BOXES:
            moves = self._keeping_room(start, moves, known[0][2]) or moves
        if len(moves) < 2:
            return moves[0] if moves else start.refusal
        futures = Futures([*past, *known], self._site.pallet.size[:2], Random(seed))
        lookahead = Lookahead(
            start=start,
            futures=futures,
            items=[item(kind) for kind in futures.kinds],
            buffer=options.buffer,
            budget=budget,
        )
        return lookahead.choose(moves, seed)

    def _keeping_room(self, start: Packing, moves: list[Move], height: int) -> list[Move]:
        """The moves that leave a place for a box of a quarter of the deck; or the fittest such."""
        pallet, gap = self._site.pallet, self._site.rules.gap
        width, length = sorted(max(1, edge // 2 - gap) for edge in pallet.size[:2])
        large = [item_of((length, width, height, False, 0.0, math.inf))]

        def has_room(packing: Packing) -> bool:
            packing.expect(queue=large, past=[], buffer=1, window=1, breadth=1, closed=False)
            return bool(packing.best_moves(1))

        roomy = [move for move in moves if has_room(after(start, move))]
        if roomy or not has_room(start.copy()):
            return roomy
        others = start.best_moves(300, thorough=True)
        return list(islice((move for move in others if has_room(after(start, move))), 1))

    def _has_time_for_pattern(self, kind: Kind, options: Options) -> bool:
        """Finding one cannot be cut short. It takes about 2 ms for each box in a layer."""
        pallet, (length, width, height) = self._site.pallet, kind[:3]
        in_layer = pallet.length * pallet.width / (length * width)
        seconds = in_layer * (0.002 + 0.0002 * pallet.height / height) * (3 if kind[3] else 1)
        return options.effort > 0 and seconds <= (options.time_limit or math.inf)

    def _follow_pattern(self, layout: Layout, known: Sequence[Kind]) -> Move | None:
        """The next slot of the best layers, while the pallet has had only this size of box."""
        size = sorted(known[0][:3])
        if any(kind[:4] != known[0][:4] for kind in known):
            return None
        if any(sorted(move.size) != size for move in self._moves[:1] + self._moves[-1:]):
            return None
        # The pattern is for the size alone; the weight may vary along a run, and is checked here.
        run = _run(self._site, (*known[0][:4], 0.0, math.inf))
        taken = {(move.position, move.size) for move in self._moves}
        if not taken <= run.keys():
            return None
        item = item_of(known[0])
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
        self, known: Sequence[Kind], past: Sequence[Kind], options: Options, seed: int
    ) -> Move | Refusal:
        items = [item_of(kind) for kind in known[: options.buffer]]
        points = self._points.copy()
        moves = []
        if options.algorithm == "paper-aco":
            budget = Budget(work=paper.ROUNDS * options.effort, seconds=options.time_limit)
            moves = paper.paper_aco(points, items, np.random.default_rng(seed), budget)
        moves = moves or paper.paper_point(points, items)
        return moves[0] if moves else points.refusal
