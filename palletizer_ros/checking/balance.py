"""The equations that balance boxes, and a quick search for pushing forces that solve them.

On thousands of boxes a general solver takes many seconds. These equations are so sparse that a
Newton step takes hundredths of one, and a few steps are enough. Forces that are found are their
own proof; a search that finds none condemns nothing.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_matrix
from scipy.sparse.linalg import splu

Floats = NDArray[np.float64]

FIXED = -1  # in place of a box's index: the deck, or anything else that need not be balanced

_UNBALANCED = 1e-9  # of the heaviest box's weight; less is rounding
_CAUTION = 0.99  # a step goes this share of the way to where a force would pull


@dataclass(frozen=True, kw_only=True)
class Frame:
    """Boxes, and the points at which they press on each other. Lengths are in mm."""

    weights: Floats
    centres: Floats  # x, y, z
    edges: Floats  # along x and y
    points: Floats  # x, y, z
    uppers: NDArray[np.intp]  # the box that each point lifts
    lowers: NDArray[np.intp]  # the box that it presses down

    def arms(self, boxes: NDArray[np.intp], tilt: Floats) -> Floats:
        """From these boxes' centres to the points, seen along gravity, in edges of the box."""
        offsets = self.points - self.centres[boxes]
        return (offsets[:, :2] + offsets[:, 2:] * tilt) / self.edges[boxes]

    def equations(self, tilt: Floats) -> tuple[csr_matrix, Floats]:
        """Three rows a box, for its lift and its two moments, and a column for each point."""
        values, rows, columns = [], [], []
        for boxes, sign in ((self.uppers, 1), (self.lowers, -1)):
            points = np.flatnonzero(boxes != FIXED)
            for axis, lever in enumerate((np.ones(len(points)), *self.arms(boxes, tilt)[points].T)):
                values.append(sign * lever)
                rows.append(3 * boxes[points] + axis)
                columns.append(points)
        targets = np.outer(self.weights, (1, 0, 0)).ravel()
        cells = (np.concatenate(values), (np.concatenate(rows), np.concatenate(columns)))
        return csr_matrix(cells, (len(targets), len(self.points))), targets


class Attempt(NamedTuple):
    forces: Floats  # all above 0
    holds: bool
    progress: float  # the share of the imbalance that this step removed
    turns: Floats  # for each box, along x and y: as progress ends, how it would give way


def attempts(matrix: csr_matrix, targets: Floats, forces: Floats, steps: int) -> Iterator[Attempt]:
    """Primal-dual Newton steps from `forces` towards the solution that is farthest from pulling."""
    transposed = matrix.T.tocsr()
    tolerance = _UNBALANCED * np.abs(targets).max()
    duals, slacks = np.zeros(len(targets)), 1 / forces
    for _ in range(steps):
        give = forces / slacks
        scaled = matrix.copy()
        scaled.data *= give[scaled.indices]
        try:
            solve = splu(
                (scaled @ transposed).T,
                permc_spec="MMD_AT_PLUS_A",
                diag_pivot_thresh=0,
                relax=1,
                panel_size=1,
                options={"SymmetricMode": True},
            ).solve
        except RuntimeError:  # singular
            return
        imbalance = targets - matrix @ forces
        direct = forces + give * (transposed @ solve(imbalance))
        if direct.min() > 0 and np.abs(targets - matrix @ direct).max() < tolerance:
            yield Attempt(direct, True, 1, np.zeros((len(targets) // 3, 2)))
            return
        centring = np.mean(forces * slacks) / slacks + give * (transposed @ duals)
        dual_change = solve(imbalance - matrix @ centring)
        change = centring + give * (transposed @ dual_change)
        if not np.isfinite(change).all():
            return
        slack_change = -(transposed @ (duals + dual_change)) - slacks
        step, dual_step = _step(forces, change), _step(slacks, slack_change)
        forces = forces + step * change
        duals, slacks = duals + dual_step * dual_change, slacks + dual_step * slack_change
        holds = np.abs(targets - matrix @ forces).max() < tolerance
        yield Attempt(forces, holds, step, dual_change.reshape(-1, 3)[:, 1:])


def _step(values: Floats, change: Floats) -> float:
    """The share of a change, up to all of it, that keeps every value above 0."""
    return _CAUTION / max(_CAUTION, float(np.max(-change / values)))
