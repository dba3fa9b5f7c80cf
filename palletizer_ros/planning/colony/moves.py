"""Sums and shifts over the kernel's moves."""

from __future__ import annotations

import math
from collections.abc import Iterable

from .._kernel import Move
from .pheromones import Worths


def worth_of(moves: Iterable[Move], worths: Worths) -> float:
    return math.fsum(math.prod(move.size) * worths.get(move.kind, 1) for move in moves)


def shifted(move: Move, *, along: int = 0, up: int = 0) -> Move:
    """By `along` in both x and y."""
    x, y, z = move.position
    return Move((x + along, y + along, z + up), move.size, kind=move.kind, turn=move.turn)
