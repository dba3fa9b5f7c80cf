"""The linear program that shares a stack's weight out among its contacts."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linprog
from scipy.sparse import csr_matrix

from .bodies import Body, Collapse, Contact
from .geometry import ROUNDING

_INFEASIBLE = 2  # SciPy's status


def share_out(bodies: Sequence[Body]) -> Collapse | None:
    """Set the forces under these boxes, or say why none hold. Forces from other boxes stay.

    The unknowns are four forces a contact and, last, the margin: the share of its limit that the
    worst loaded box has to spare. Making it as large as possible leaves room for later boxes,
    and a margin below zero tells crushing from toppling.
    """
    contacts = [contact for body in bodies for contact in body.seats]
    columns = {contact: range(4 * n, 4 * n + 4) for n, contact in enumerate(contacts)}
    margin = 4 * len(contacts)
    balance, limits = _Rows(columns), _Rows(columns)
    fragile = [body for body in bodies if body.limit < math.inf]
    for body in bodies:
        if body.seats:
            pushes = {contact: _levers(body, contact) for contact in body.seats}
            pushes |= {contact: -_levers(body, contact) for contact in body.burdens}
            for axis, target in enumerate((body.weight, 0.0, 0.0)):
                balance.add({contact: lever[axis] for contact, lever in pushes.items()}, target)
    for body in fragile:
        limits.add(dict.fromkeys(body.burdens, np.ones(4)), body.limit + ROUNDING)
        limits.extend(margin, max(body.limit, 1.0))

    solution = _solve(
        np.append(np.zeros(margin), -1),
        A_eq=balance.matrix(margin + 1),
        b_eq=balance.targets,
        A_ub=limits.matrix(margin + 1),
        b_ub=limits.targets,
        bounds=[*[(0, None)] * margin, (None, 1)],
    )
    if not solution.success:  # a stack stands only when forces that hold it are found
        return Collapse()
    if solution.x[margin] < -1e-10:
        worst = int(np.argmin(solution.ineqlin.marginals))
        body = fragile[worst]
        return Collapse(body.index, body.limit - solution.x[margin] * max(body.limit, 1.0))
    for contact, span in columns.items():
        contact.forces = solution.x[span].tolist()
    return None


def is_solvable(matrix: csr_matrix, targets: NDArray[np.float64]) -> bool:
    """Whether any pushing forces solve these equations."""
    return bool(_solve(np.zeros(matrix.shape[1]), A_eq=matrix, b_eq=targets).success)


def _solve(costs: NDArray[np.float64], **constraints: Any) -> Any:
    # On thousands of boxes each method now and then gives no verdict, and simplex can stall.
    for method in ("highs-ipm", "highs-ds"):
        solution = linprog(costs, method=method, **constraints)
        if solution.success or solution.status == _INFEASIBLE:
            break
    return solution


def _levers(body: Body, contact: Contact) -> NDArray[np.float64]:
    """What a unit force at each corner adds to a box's lift and to its two moments."""
    arms = (np.array(contact.pad.corners) - body.centre) / body.edges
    return np.vstack([np.ones(4), arms.T])


class _Rows:
    """Sparse constraints. A contact with no columns is a known force, and moves the target."""

    def __init__(self, columns: dict[Contact, range]) -> None:
        self._columns = columns
        self._values: list[float] = []
        self._indices: list[int] = []
        self._starts: list[int] = []
        self.targets: list[float] = []

    def add(self, terms: dict[Contact, NDArray[np.float64]], target: float) -> None:
        self._starts.append(len(self._values))
        for contact, factors in terms.items():
            if contact in self._columns:
                self._values += factors.tolist()
                self._indices += self._columns[contact]
            else:
                target -= float(factors @ contact.forces)
        self.targets.append(target)

    def extend(self, column: int, factor: float) -> None:
        """Add a term to the last row."""
        self._values.append(factor)
        self._indices.append(column)

    def matrix(self, width: int) -> csr_matrix:
        starts = [*self._starts, len(self._values)]
        return csr_matrix((self._values, self._indices, starts), (len(self.targets), width))
