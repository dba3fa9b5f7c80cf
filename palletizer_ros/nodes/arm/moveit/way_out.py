"""Out of the stack, from wherever a failure, a cancel or a crash has left the arm."""

from __future__ import annotations

import math
from collections.abc import Sequence

from moveit_msgs.msg import CollisionObject

from palletizer_ros.msg import CellState

from ....cell.picking import Stage
from ...poses import at_height, inverse
from .frames import Frames
from .route import Route
from .scene import Scene, is_box, is_over, top_of

_ON_TOP = 0.01  # m above the highest box, up to which the gripper counts as in the stack


class WayOut:
    """Straight up as far as that is free, and from there by any way.

    `objects` are ours in the scene, which must show them already.
    """

    def __init__(self, scene: Scene, frames: Frames, clearance: float) -> None:
        self._scene, self._frames = scene, frames
        self._clearance = clearance  # m

    def begin(self, route: Route, objects: Sequence[CollisionObject], state: CellState) -> None:
        """The start of an approach, whose search does the rest. Nothing if the arm is free."""
        top = -math.inf
        for pallet in state.pallets:
            frame = self._frames.origin(pallet.header.frame_id)
            tool = inverse(frame) @ route.tool
            if is_over(pallet, tool) and tool[2, 3] <= pallet.height + _ON_TOP:
                top = max(top, frame[2, 3] + pallet.height)
        self._rise(route, Stage.APPROACH, objects, top)

    def retreat(self, route: Route, objects: Sequence[CollisionObject]) -> None:
        """To above every box."""
        top = max(top_of(shape) for shape in objects if is_box(shape))
        if not self._rise(route, Stage.RETREAT, objects, top):
            route.search(Stage.RETREAT, at_height(route.tool, top + self._clearance), {})

    def _rise(
        self, route: Route, stage: Stage, objects: Sequence[CollisionObject], top: float
    ) -> bool:
        """Clear of the height `top`, and of any box that overlaps the gripper.

        MoveIt plans nothing from a collision, so those boxes are left out for this one motion.
        """
        overlapping = self._scene.boxes_round_the_gripper()
        clear = max([top, *map(top_of, overlapping)]) + self._clearance
        if not overlapping:
            return route.rise(stage, clear)
        self._scene.suppose([shape for shape in objects if shape not in overlapping])
        try:
            return route.rise(stage, clear)
        finally:
            self._scene.suppose(objects)
