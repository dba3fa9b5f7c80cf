"""Whether a finished stack topples under a sideways acceleration.

The balance is that of `statics`. Newton steps either find forces that hold the stack, or stall and
show how each box would turn. If the boxes can turn like that and sink on the whole, no forces hold
them. That is quick to test, so the same motion also condemns lower accelerations.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Sequence

import numpy as np

from .balance import FIXED, Floats, Frame, attempts
from .layout import Layout
from .statics import DIRECTIONS, GRAVITY, LIGHTEST, inset

_STEPS = 60
_STALLED = 1e-3  # progress of a step
_FAINT = (0, 1e-2)  # of the largest turn: a motion is tried as it is, and without such turns
_ROUNDING = 1e-9


class Toppling:
    """One stack, in which every box lies on the deck or has a seat."""

    def __init__(self, layout: Layout) -> None:
        self._frame = frame = _frame(layout)
        depths: list[int] = []
        for seats in layout.seats:
            depths.append(1 + max((depths[lower] for lower, _ in seats), default=-1))
        under = np.array(depths)[frame.uppers[::4]]
        self._tiers = [np.flatnonzero(under == depth) for depth in range(max(depths) + 1)]
        # Starting from the forces at rest, the weakest boxes are the first to stall the search.
        self._at_rest = np.full(len(frame.points), np.median(frame.weights))
        for attempt in attempts(*frame.equations(np.zeros(2)), self._at_rest, _STEPS):
            if attempt.holds:
                self._at_rest = attempt.forces
            if attempt.holds or attempt.progress < _STALLED:
                break

    def lowest_failing(self, direction: str, accelerations: Sequence[float]) -> int | None:
        """None if the stack stands the last of these rising accelerations.

        Else the index of one that it does not stand, as low as comes to light.
        """
        tilts = np.outer(accelerations, DIRECTIONS[direction]) / GRAVITY
        equations = self._frame.equations(tilts[-1])
        lowest = len(tilts)
        for attempt in attempts(*equations, self._at_rest, _STEPS):
            if attempt.holds:
                return None
            if attempt.progress < _STALLED:
                for turns in _motions(attempt.turns):
                    lowest = self._lowest_sinking(turns, tilts[:lowest])
                if lowest < len(tilts):
                    return lowest
        from .forces import is_solvable  # at the very limit, the steps may give no verdict

        return None if is_solvable(*equations) else len(tilts) - 1

    def _lowest_sinking(self, turns: Floats, tilts: Floats) -> int:
        """The index of the first tilt that this motion condemns; past the last if it is none."""
        frame = self._frame
        turns = np.vstack([turns, (0, 0)])  # the deck is last, and stays

        def give(tilt: Floats) -> Floats:
            """How far the upper box may drop at each point, if the lower one's centre stays."""
            lower, upper = (
                np.einsum("ij,ij->i", turns[boxes], frame.arms(boxes, tilt))
                for boxes in (frame.lowers, frame.uppers)
            )
            return lower - upper

        def sinks(tilt: Floats) -> bool:
            motion = frame.weights @ np.abs(turns[:-1]).max(axis=1)
            return bool(frame.weights @ self._drops(give(tilt)) > _ROUNDING * motion)

        if not len(tilts) or not sinks(tilts[-1]):
            return len(tilts)
        return bisect_left(list(tilts), True, hi=len(tilts) - 1, key=sinks)

    def _drops(self, give: Floats) -> Floats:
        """How far each centre sinks when the boxes settle on their seats, from the deck up."""
        frame = self._frame
        least = give.reshape(-1, 4).min(axis=1)  # of each contact's corners
        uppers, lowers = frame.uppers[::4], frame.lowers[::4]
        drops = np.append(np.full(len(frame.weights), np.inf), 0)
        for tier in self._tiers:
            np.minimum.at(drops, uppers[tier], drops[lowers[tier]] + least[tier])
        return drops[:-1]


def _motions(turns: Floats) -> list[Floats]:
    sizes = np.abs(turns).max(axis=1, keepdims=True)
    return [turns * (sizes >= faint * sizes.max()) for faint in _FAINT]


def _frame(layout: Layout) -> Frame:
    corners = []
    for upper, placed in enumerate(layout.placements):
        level = placed.position[2]
        on_deck = layout.on_deck(upper)
        seats = [(FIXED, on_deck)] if on_deck else layout.seats[upper]
        for lower, area in seats:
            corners += [(upper, lower, x, y, level) for x, y in inset(area).corners]
    table = np.array(corners)
    return Frame(
        weights=np.array([max(placed.box.weight, LIGHTEST) for placed in layout.placements]),
        centres=np.array([placed.centre for placed in layout.placements]),
        edges=np.array([placed.size[:2] for placed in layout.placements]),
        points=table[:, 2:],
        uppers=table[:, 0].astype(np.intp),
        lowers=table[:, 1].astype(np.intp),
    )
