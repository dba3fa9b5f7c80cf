"""From a cell and its orders to the text of a weights file."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ...model import Box, InputError
from .. import _kernel
from ..budget import threads
from ..points.weights import Weights, format_weights, load_weights, read_weights, regime_of
from .cells import Cell
from .curriculum import Curriculum
from .trainer import train, untrained_weights

_TRIALS = 200  # pallets that the weights are compared on, before and after


@dataclass(frozen=True, kw_only=True)
class Tuned:
    text: str  # of the weights file
    regime: str
    before: float  # mean fill with no search
    after: float
    error: float  # standard error of their difference


def tune(
    cell: Cell,
    orders: Sequence[Sequence[Box]],
    *,
    rounds: int,
    rate: float,
    general: bool = False,
    fresh: bool = False,
    progress: Callable[[float], None] = lambda share: None,
) -> Tuned:
    """Tune the regime that the cell's rules and mode select, on the orders or on generated ones.

    The other regimes of `cell.options.weights` are carried over into the new file.
    """
    if rounds < 1:
        raise InputError(f"rounds must be 1 or more, not {rounds}")
    if not 0 < rate <= 0.1:
        raise InputError(f"rate must be above 0 and at most 0.1, not {rate}")
    path, seed = cell.options.weights, cell.options.seed
    regime = regime_of(cell.rules, cell.options.mode, cell.options.open_pallets)
    weights = untrained_weights(seed) if fresh else load_weights(path)[regime]

    def curriculum(seed: int) -> Curriculum:
        return Curriculum(regime=regime, orders=orders, cell=None if general else cell, seed=seed)

    before = _fills(weights, curriculum(seed + 1))
    if not before.any():
        raise InputError("no box of these orders has a place on this pallet")
    steps = train(weights, curriculum(seed), rounds=rounds, rate=rate, seed=seed, threads=threads())
    for done, step in enumerate(steps, start=1):
        weights = step.weights
        progress(done / rounds)
    after = _fills(weights, curriculum(seed + 1))
    return Tuned(
        text=format_weights({**(read_weights(path) if path else {}), regime: weights}),
        regime=regime,
        before=float(before.mean()),
        after=float(after.mean()),
        error=float((after - before).std() / _TRIALS**0.5),
    )


def _fills(weights: Weights, curriculum: Curriculum) -> np.ndarray:
    """Of pallets that end as they do in the tuning."""
    starts = [curriculum.episode(weights.networks) for _ in range(_TRIALS)]
    if curriculum.is_patient:
        ends = [_kernel.play_patiently(start) for start in starts]
    else:
        ends = [_kernel.play_greedily(start, math.inf) for start in starts]
    decks = np.array([end.layout.size[0] * end.layout.size[1] for end in ends])
    return np.array([end.layout.volume / end.ceiling for end in ends]) / decks
