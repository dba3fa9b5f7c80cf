"""How far things may be from where a plan has them."""

from __future__ import annotations

import math
from typing import NamedTuple

from geometry_msgs.msg import PoseStamped

from .planner_link import Target


class Tolerance(NamedTuple):
    distance: float  # m
    angle: float  # rad


AT_REST = Tolerance(0.002, 0.01)  # a waiting box, for which a plan made ahead is then used
DISPLACED = Tolerance(0.005, 0.03)  # the same, once the arm is on its way: it turns back beyond
_CORRECTED = Tolerance(0.01, 0.001)  # a target on the pallet; the backend makes up the difference


def is_near(first: PoseStamped, second: PoseStamped, tolerance: Tolerance) -> bool:
    (here, turn), (there, other_turn) = _numbers(first), _numbers(second)
    lengths = math.hypot(*turn) * math.hypot(*other_turn)
    product = abs(sum(a * b for a, b in zip(turn, other_turn, strict=True)))
    return (
        bool(first.header.frame_id == second.header.frame_id)
        and math.dist(here, there) <= tolerance.distance
        and product >= lengths * math.cos(tolerance.angle / 2)
    )


def serves(planned: Target, wanted: Target) -> bool:
    """Whether a plan for one target will do for the other."""
    one, other = planned.placement, wanted.placement
    return (
        (one.box.id, one.box.size, one.box.mass) == (other.box.id, other.box.size, other.box.mass)
        and (one.station, one.pallet_id) == (other.station, other.pallet_id)
        and is_near(one.box.pose, other.box.pose, AT_REST)
        and is_near(one.pose, other.pose, _CORRECTED)
        and is_near(one.tool_pose, other.tool_pose, _CORRECTED)
    )


def _numbers(stamped: PoseStamped) -> tuple[tuple[float, ...], tuple[float, ...]]:
    at, turn = stamped.pose.position, stamped.pose.orientation
    return (at.x, at.y, at.z), (turn.x, turn.y, turn.z, turn.w)
