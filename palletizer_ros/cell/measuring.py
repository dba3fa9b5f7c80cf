"""From where a box really lies to a placement that the planner can build on.

The planner's boxes are square with the pallet and touch exactly; real ones are a little off, and
a plan is often at the very limit of a rule. So a measured box is recorded where it was measured
if that breaks no rule, else at the nearest place within the tolerance that breaks none.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import TYPE_CHECKING

from ..checking import check_stack
from ..model import Box, InputError, Placement, Rules, Size
from .policy import Policy
from .relief import Relief

if TYPE_CHECKING:
    from ..planning import Palletizer


@dataclass(frozen=True, kw_only=True)
class Measurement:
    """A box as a sensor sees it."""

    centre: tuple[float, float, float]  # mm
    size: Size  # mm, along the pallet's axes
    skew: float = 0.0  # rad by which it is out of square with the pallet

    @property
    def corner(self) -> tuple[int, int, int]:
        x, y, z = (round(at - edge / 2) for at, edge in zip(self.centre, self.size, strict=True))
        return (x, y, z)

    def placement(self, box: Box) -> Placement:
        return Placement(box=box, position=self.corner, size=self.size)


def adopt(
    measured: Measurement, target: Placement, palletizer: Palletizer, policy: Policy
) -> Placement:
    """The placement to record for a box that was sent to `target`, or the rule that it breaks."""
    relief = Relief(palletizer.pallet, palletizer.placements)
    # The gap is room for placing: a box that is down no longer needs it.
    rules = replace(palletizer.rules, gap=0)
    nearest: list[str] = []
    for place in nearby(measured, target.box, relief, rules, policy, toward=target.position):
        if (place.position, place.size) == (target.position, target.size):
            return target
        if relief.holds(place):
            if not (faults := faults_of(palletizer, place, rules)):
                return place
            nearest = nearest or faults
    raise beyond_tolerance(
        nearest or faults_of(palletizer, measured.placement(target.box), rules), policy
    )


def deviation(measured: Measurement, target: Placement, policy: Policy) -> str:
    """A warning for a box that is not where it was sent; else empty."""
    name, distance = target.box.id, math.dist(measured.centre, target.centre)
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
    stops = [_stops(measured, axis, relief, tolerance, toward) for axis in range(2)]
    for x, y in sorted(product(*stops), key=lambda at: math.dist(at, corner[:2])):
        z = relief.resting_height(x, y, size[0], size[1])
        # A box may sink onto supports that are lower by the contact tolerance.
        if abs(z - corner[2]) <= tolerance + rules.contact_tolerance:
            yield Placement(box=box, position=(x, y, z), size=size)


def _stops(
    measured: Measurement, axis: int, relief: Relief, tolerance: int, toward: Sequence[int] | None
) -> list[int]:
    """The positions worth trying along one axis: as measured, and where something changes."""
    corner, edge = measured.corner, measured.size[axis]
    at = corner[axis]
    stops = {at, 0, relief.pallet.size[axis] - edge, *relief.flush_with(axis, edge, corner[2])}
    if toward is not None:
        stops.add(min(max(toward[axis], at - tolerance), at + tolerance))
    return sorted(stop for stop in stops if abs(stop - at) <= tolerance)


def faults_of(palletizer: Palletizer, place: Placement, rules: Rules) -> list[str]:
    """The rules that one more box breaks."""
    stack = replace(palletizer.stack, placements=(*palletizer.placements, place))
    # A fault among the boxes that are skipped would be laid at the first that is not.
    start = 0 if palletizer.unsafe else len(stack.placements) - 1
    faults = check_stack(stack, rules, start=start)
    return [str(fault) for fault in faults if fault.box_id == place.box.id]


def beyond_tolerance(faults: Sequence[str], policy: Policy) -> InputError:
    """The refusal of a box that breaks rules by more than the tolerance explains."""
    limit = f"moving it by up to {policy.pose_tolerance} mm does not help (pose_tolerance)"
    return InputError("; ".join([*faults, limit]))
