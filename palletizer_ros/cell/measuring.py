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
from ..model import Box, InputError, Placement, Rules, Size, Stack
from .policy import Policy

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


def adopt(
    measured: Measurement, target: Placement, palletizer: Palletizer, policy: Policy
) -> Placement:
    """The placement to record for a box that was sent to `target`, or the rule that it breaks."""
    stack = palletizer.stack
    # The gap is room for placing: a box that is down no longer needs it.
    rules = replace(palletizer.rules, gap=0)
    for place in _nearby(measured, target.box, palletizer, policy, toward=target.position):
        if (place.position, place.size) == (target.position, target.size):
            return target
        if not faults_of(stack, place, rules):
            return place
    raise _refusal(measured, target.box, palletizer, policy, rules)


def settle(measured: Measurement, box: Box, palletizer: Palletizer, policy: Policy) -> Placement:
    """The nearest place in which a box rests on the stack. Other rules are not looked at."""
    for place in _nearby(measured, box, palletizer, policy):
        return place
    raise _refusal(measured, box, palletizer, policy, Rules(tipping=True, cog_zone=1))


def _nearby(
    measured: Measurement,
    box: Box,
    palletizer: Palletizer,
    policy: Policy,
    toward: Sequence[int] | None = None,
) -> Iterator[Placement]:
    """The places within the tolerance where the box rests inside the pallet, nearest first."""
    if measured.skew > policy.angle_tolerance:
        raise InputError(
            f"{box.id} lies {math.degrees(measured.skew):.1f}° out of square; "
            f"{math.degrees(policy.angle_tolerance):.1f}° is the most (angle_tolerance)"
        )
    corner, size, tolerance = measured.corner, measured.size, policy.pose_tolerance
    stops = [_stops(measured, axis, palletizer.stack, tolerance, toward) for axis in range(2)]
    for x, y in sorted(product(*stops), key=lambda at: math.dist(at, corner[:2])):
        z = palletizer.resting_height(x, y, size[0], size[1])
        if _at_height(measured, z, palletizer, policy) and z + size[2] <= palletizer.pallet.height:
            yield Placement(box=box, position=(x, y, z), size=size)


def _stops(
    measured: Measurement, axis: int, stack: Stack, tolerance: int, toward: Sequence[int] | None
) -> list[int]:
    """The positions worth trying along one axis: as measured, and where something changes."""
    at, edge = measured.corner[axis], measured.size[axis]
    last = stack.pallet.size[axis] - edge
    stops = {at, 0, last}
    for other in stack.placements:
        if other.top > measured.corner[2]:
            stops |= {other.position[axis] - edge, other.position[axis] + other.size[axis]}
    if toward is not None:
        stops.add(min(max(toward[axis], at - tolerance), at + tolerance))
    return sorted(stop for stop in stops if abs(stop - at) <= tolerance and 0 <= stop <= last)


def _at_height(measured: Measurement, z: int, palletizer: Palletizer, policy: Policy) -> bool:
    # A box may sink onto supports that are lower by the contact tolerance.
    allowed = policy.pose_tolerance + palletizer.rules.contact_tolerance
    return abs(z - measured.corner[2]) <= allowed


def faults_of(stack: Stack, place: Placement, rules: Rules) -> list[str]:
    """The rules that one more box breaks."""
    loaded = replace(stack, placements=(*stack.placements, place))
    return [str(fault) for fault in check_stack(loaded, rules, start=len(stack.placements))]


def _refusal(
    measured: Measurement, box: Box, palletizer: Palletizer, policy: Policy, rules: Rules
) -> InputError:
    """Name the rules that are broken by more than the tolerance explains."""
    as_measured = Placement(box=box, position=measured.corner, size=measured.size)
    nearest = next(_nearby(measured, box, palletizer, policy), as_measured)
    return InputError("; ".join(faults_of(palletizer.stack, nearest, rules)))
