"""Offline: one pallet from boxes that may go in any order."""

from __future__ import annotations

from collections.abc import Sequence

from ._kernel import Item, Move, Networks, Packing
from .budget import Budget
from .colony import finish
from .layers import stack_run
from .site import Site

WORK = 1_200_000  # for each box at effort 1


def fill_pallet(site: Site, items: Sequence[Item], networks: Networks, objective: str, seed: int, budget: Budget) -> list[Move]:
    start = Packing(site.problem, site.pallet.size, networks)
    start.expect(queue=items, past=[], buffer=len(items), window=len(items), breadth=16, closed=True)
    moves = finish(start, budget).layout.moves
    if len({item.kind for item in items}) == 1:
        run = stack_run(site, items, site.pallet.size)
        moves = run if len(run) >= len(moves) else moves
    return moves
