"""The moves of one round of tuning, as the kernel wrote them down."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from .._kernel import CHOICES, CONTEXT, MOVE_FEATURES, STACK_FEATURES, Packing
from .network import Array

# `Record` in kernel/scoring/record.hpp.
_RECORD = np.dtype(
    [
        ("pick", np.float32),
        ("reward", np.float32),
        ("prize", np.float32),
        ("context", np.float32, len(CONTEXT)),
        ("stack", np.float32, len(STACK_FEATURES)),
        ("choices", np.float32, (CHOICES, len(MOVE_FEATURES))),
        ("scores", np.float32, CHOICES),
    ]
)
_LOWEST_SCORE = -1e8  # under it, a place on the roulette wheel has no move


class Moves:
    """Each array has a row for each move."""

    def __init__(self, pallets: Sequence[Packing], *, siblings: int) -> None:
        """Pallets that were dealt the same boxes come together, `siblings` at a time."""
        records = [np.frombuffer(pallet.records(), _RECORD) for pallet in pallets]
        rows = np.concatenate(records)
        self.picks = rows["pick"].astype(int)
        self.rewards, self.prizes, self.scores = rows["reward"], rows["prize"], rows["scores"]
        self.offered = self.scores > _LOWEST_SCORE
        self.last = np.zeros(len(rows), bool)  # on its pallet
        self.last[np.cumsum([len(record) for record in records]) - 1] = True

        # The inputs of the value network, and those of the fitness network for each choice.
        self.stacks = np.concatenate([rows["context"], rows["stack"]], axis=1)
        context = np.repeat(rows["context"][:, None], CHOICES, axis=1)
        self.options = np.concatenate([context, rows["choices"]], axis=2)

        longest = max(map(len, records))
        self._siblings = siblings
        self._turns = np.concatenate(
            [n // siblings * longest + np.arange(len(record)) for n, record in enumerate(records)]
        )

    def of_siblings(self, values: Array) -> Array:
        """For each move, the mean over its siblings' moves at the same point in the stream."""
        others = np.bincount(self._turns, values)[self._turns] - values
        return (others / (self._siblings - 1)).astype(np.float32)
