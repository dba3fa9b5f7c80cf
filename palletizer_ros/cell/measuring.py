"""From where a box really lies to a placement that the planner can build on.

The planner's boxes are square with the pallet and touch exactly; real ones are a little off, and
a plan is often at the very limit of a rule. So a measured box is recorded where it was measured
if that breaks no rule, else at the nearest place within the tolerance that breaks none.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import permutations, product
from typing import TYPE_CHECKING

from ..checking import check_stack
from ..model import Box, InputError, Placement, Rules, Size
from .policy import Policy
from .relief import Level, Relief, own_height

if TYPE_CHECKING:
    from ..planning import Palletizer


@dataclass(frozen=True, kw_only=True)
class Measurement:
    """A box as a sensor sees it."""

    centre: tuple[float, float, float]  # mm
    size: Size  # mm, along the pallet's axes: the box's own, or the room that a plan gives it
    skew: float = 0.0  # rad by which it is out of square with the pallet

    @property
    def corner(self) -> tuple[int, int, int]:
        x, y, z = (round(at - edge / 2) for at, edge in zip(self.centre, self.size, strict=True))
        return (x, y, z)

    def at_size_of(self, target: Placement) -> Measurement:
        """With the target's planned edges in place of the box's own, whichever way it lies."""
        for edges in permutations(zip(target.own_size, target.size, strict=True)):
            own, planned = zip(*edges, strict=True)
            if own == self.size:
                return replace(self, size=planned)
        return self

    def underside(self, place: Placement) -> float:
        """In mm above the deck."""
        return self.centre[2] - own_height(place) / 2

    def placement(self, box: Box, relief: Relief, rules: Rules) -> Placement:
        """Just where it was seen: as far above the planned tops as it is above the real ones."""
        (x, y, _), size = self.corner, self.size
        z = relief.resting_height(x, y, size[0], size[1])
        resting = _place(box, (x, y, z), size, rules)
        above = self.underside(resting) - relief.level_under(resting).height
        return replace(resting, position=(x, y, round(z + above)))


def once_down(rules: Rules) -> Rules:
    """Without those that make room for the arm: a box that is down no longer needs it."""
    return replace(rules, gap=0, max_rise=0)


def base_of(measured: Measurement, place: Placement, relief: Relief) -> Level:
    """A measured height counts where sizes may be wrong. Where they are exact, their sum does."""
    if place.size_tolerance:
        return Level(height=measured.underside(place))
    return relief.level_under(place)


def adopt(
    measured: Measurement, target: Placement, palletizer: Palletizer, relief: Relief, policy: Policy
) -> Placement:
    """The placement to record for a box that was sent to `target`, or the rule that it breaks."""
    rules = replace(once_down(palletizer.rules), size_tolerance=target.size_tolerance)
    nearest: list[str] = []
    for place in nearby(measured, target.box, relief, rules, policy, toward=target.position):
        if (place.position, place.size) == (target.position, target.size):
            return target
        if relief.holds(place, rules.deck_overhang):
            if not (faults := faults_of(palletizer, place, rules)):
                return place
            nearest = nearest or faults
    as_seen = measured.placement(target.box, relief, rules)
    raise beyond_tolerance(nearest or faults_of(palletizer, as_seen, rules), policy)


def deviation(measured: Measurement, target: Placement, relief: Relief, policy: Policy) -> str:
    """A warning for a box that is not where it was sent; else empty."""
    expected = (*target.centre[:2], relief.level_under(target).height + own_height(target) / 2)
    name, distance = target.box.id, math.dist(measured.centre, expected)
    if distance > policy.warn_distance:
        return f"box {name!r} lies {distance:.0f} mm from its target (warn_distance)"
    if math.dist(measured.size, target.size) / 2 > policy.warn_distance:  # at its corners
        return f"box {name!r} lies on its target, but turned (warn_distance)"
    return ""


def nearby(
    measured: Measurement,
    box: Box,
    relief: Relief,
    rules: Rules,
    policy: Policy,
    toward: Sequence[int] | None = None,
) -> Iterator[Placement]:
    """The places within the tolerance where the box rests, nearest first. It may stick out."""
    if measured.skew > policy.angle_tolerance:
        raise InputError(
            f"{box.id} lies {math.degrees(measured.skew):.1f}° out of square; "
            f"{math.degrees(policy.angle_tolerance):.1f}° is the most (angle_tolerance)"
        )
    corner, size, tolerance = measured.corner, measured.size, policy.pose_tolerance
    stops = [_stops(measured, axis, relief, rules, tolerance, toward) for axis in range(2)]
    for x, y in sorted(product(*stops), key=lambda at: math.dist(at, corner[:2])):
        place = _place(box, (x, y, relief.resting_height(x, y, size[0], size[1])), size, rules)
        # A box may sink onto supports that are lower by the contact tolerance.
        if _height_error(measured, place, relief) <= tolerance + rules.contact_tolerance:
            yield place


def _place(box: Box, position: tuple[int, int, int], size: Size, rules: Rules) -> Placement:
    return Placement(box=box, position=position, size=size, size_tolerance=rules.size_tolerance)


def _height_error(measured: Measurement, place: Placement, relief: Relief) -> float:
    """By how many mm the box is higher or lower than wrong sizes can explain."""
    level = relief.level_under(place)
    error = abs(measured.underside(place) - level.height)
    if place.size_tolerance:
        return error - place.size_tolerance * (level.summed + 0.5)  # half its own, to its centre
    # A load may be described by its plan, in which fractions of a millimetre are rounded.
    return min(error, abs(measured.corner[2] - place.position[2]))


def _stops(
    measured: Measurement,
    axis: int,
    relief: Relief,
    rules: Rules,
    tolerance: int,
    toward: Sequence[int] | None,
) -> list[int]:
    """The positions worth trying along one axis: as measured, and where something changes."""
    corner, edge = measured.corner, measured.size[axis]
    at = corner[axis]
    limits = (-rules.deck_overhang, relief.pallet.size[axis] + rules.deck_overhang - edge)
    stops = {at, *limits, *relief.flush_with(axis, edge, corner[2])}
    if toward is not None:
        stops.add(min(max(toward[axis], at - tolerance), at + tolerance))
    return sorted(stop for stop in stops if abs(stop - at) <= tolerance)


def faults_of(palletizer: Palletizer, place: Placement, rules: Rules) -> list[str]:
    """The rules that one more box breaks."""
    stack = replace(palletizer.stack, placements=(*palletizer.placements, place))
    # A fault among the boxes that are skipped would be laid at the first that is not.
    start = 0 if palletizer.unsafe else len(stack.placements) - 1
    # The box may have been planned before a restart, under another tolerance.
    faults = check_stack(stack, replace(rules, size_tolerance=place.size_tolerance), start=start)
    return [str(fault) for fault in faults if fault.box_id == place.box.id]


def beyond_tolerance(faults: Sequence[str], policy: Policy) -> InputError:
    """The refusal of a box that breaks rules by more than the tolerance explains."""
    limit = f"moving it by up to {policy.pose_tolerance} mm does not help (pose_tolerance)"
    return InputError("; ".join([*faults, limit]))
