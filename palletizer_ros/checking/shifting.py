"""Make room for new weight by shifting the forces that hold a stack already."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from .balance import FIXED, Frame, attempts
from .bodies import Body, Contact
from .geometry import ROUNDING

_STEPS = 12
_STALLED = 0.02  # progress of a step
_LEAST = 0.02  # of a box's weight, as the force that a corner starts from


def shift(bodies: Sequence[Body]) -> bool:
    """Balance these boxes by changing only the forces among them. False: nothing was changed."""
    rows = {body: row for row, body in enumerate(body for body in bodies if body.seats)}
    free: list[Contact] = []
    kept: list[Contact] = []
    for body in rows:
        for seat in body.seats:
            is_free = seat.lower is None or seat.lower in rows or not seat.lower.seats
            (free if is_free else kept).append(seat)
        kept += [burden for burden in body.burdens if burden.upper not in rows]
    frame = _frame(rows, free + kept)
    matrix, targets = frame.equations(np.zeros(2))
    forces, count = np.array([contact.forces for contact in free + kept]).ravel(), 4 * len(free)
    start = np.maximum(forces[:count], _LEAST * frame.weights[frame.uppers[:count]])
    targets -= matrix[:, count:] @ forces[count:]
    for attempt in attempts(matrix[:, :count], targets, start, _STEPS):
        if attempt.holds:
            return _adopt(free, attempt.forces.reshape(-1, 4).tolist())
        if attempt.progress < _STALLED:
            break
    return False


def _frame(rows: dict[Body, int], contacts: list[Contact]) -> Frame:
    """Seen from above: bodies and pads are already projected along gravity."""
    corners = np.array([contact.pad for contact in contacts])[:, [0, 1, 2, 1, 2, 3, 0, 3]]
    lowers = [rows.get(contact.lower, FIXED) if contact.lower else FIXED for contact in contacts]
    return Frame(
        weights=np.array([body.weight for body in rows]),
        centres=np.array([(*body.centre, 0) for body in rows]),
        edges=np.array([body.edges for body in rows]),
        points=np.column_stack([corners.reshape(-1, 2), np.zeros(4 * len(contacts))]),
        uppers=np.repeat([rows.get(contact.upper, FIXED) for contact in contacts], 4),
        lowers=np.repeat(lowers, 4),
    )


def _adopt(contacts: list[Contact], forces: list[list[float]]) -> bool:
    """Take the new forces, unless they crush a box."""
    before = [contact.forces for contact in contacts]
    for contact, new in zip(contacts, forces, strict=True):
        contact.forces = new
    lowers = {contact.lower for contact in contacts if contact.lower}
    if all(lower.carried <= lower.limit + ROUNDING for lower in lowers):
        return True
    for contact, old in zip(contacts, before, strict=True):
        contact.forces = old
    return False
