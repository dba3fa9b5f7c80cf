"""Why a place is as fit as it is."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from .._kernel import CONTEXT, MOVE_FEATURES, Move, Packing

MEANINGS = {**CONTEXT, **MOVE_FEATURES}  # in the order of the fitness network's inputs


@dataclass(frozen=True, kw_only=True)
class Explanation:
    """All that the planner sees of one move. `str` gives a table, with what each feature means."""

    fitness: float  # higher is better; only the differences between moves matter
    features: Mapping[str, float]

    def __str__(self) -> str:
        width = max(map(len, self.features))
        rows = (
            f"{name:{width}} {value:6.2f}  {MEANINGS[name]}"
            for name, value in self.features.items()
        )
        return "\n".join([f"{'fitness':{width}} {self.fitness:6.2f}", *rows])


def explain(packing: Packing, move: Move) -> Explanation | None:
    """None if no free space has room for the move and something to stand on."""
    found = packing.explain(move)
    if found is None:
        return None
    fitness, inputs = found
    return Explanation(fitness=fitness, features=dict(zip(MEANINGS, inputs, strict=True)))
