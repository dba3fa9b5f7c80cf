"""Out of the stack, from wherever a failure, a cancel or a crash has left the arm.

Straight up as far as that is free, and from there by any way. Nothing can be planned from a
collision, so a box that the scene shows overlapping the gripper does not count for the rise.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ....cell.picking import Stage
from ...poses import at_height, inverse
from .paths.cuboids import Cuboid
from .route import Route
from .things import is_box

_ON_TOP = 0.01  # m above the highest box, up to which the gripper counts as in the stack


def boxes_round_the_gripper(route: Route) -> set[str]:
    """As when a taller box has come to the pick station."""
    return set(filter(is_box, route.round_the_gripper()))


def begin_approach(route: Route, stacks: Sequence[Cuboid], clearance: float) -> None:
    """A search does the rest. Nothing if the arm is free."""
    top = -math.inf
    for stack in stacks:
        beside = np.abs((inverse(stack.centre) @ route.tool)[:2, 3]) > np.divide(stack.size[:2], 2)
        if not beside.any() and route.tool[2, 3] <= stack.top + _ON_TOP:
            top = max(top, stack.top)
    _rise(route, Stage.APPROACH, top, clearance)


def retreat(route: Route, clearance: float) -> None:
    """To above every box."""
    top = max(each.top for each in route.supposed.obstacles if is_box(each.name))
    if not _rise(route, Stage.RETREAT, top, clearance):
        route.search(Stage.RETREAT, at_height(route.tool, top + clearance), {})


def _rise(route: Route, stage: Stage, top: float, clearance: float) -> bool:
    """Clear of the height `top`, and of any box that overlaps the gripper."""
    supposed, overlapping = route.supposed, boxes_round_the_gripper(route)
    tops = [each.top for each in supposed.obstacles if each.name in overlapping]
    route.supposed = replace(supposed, left_behind=overlapping)
    reached = route.rise(stage, max([top, *tops]) + clearance)
    route.supposed = replace(supposed, left_behind=())
    return reached
