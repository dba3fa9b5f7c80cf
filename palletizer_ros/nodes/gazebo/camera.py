"""The camera over the conveyor, and the scanner at its infeed."""

from __future__ import annotations

import math

from geometry_msgs.msg import PoseStamped
from rclpy.time import Time

from ..arm import layout
from ..poses import Matrix, shift, to_pose
from .cartons import Carton, size_of
from .conveyor import Conveyor, Rider
from .planner_view import PlannerView
from .simulator import Simulator

_REPEAT_TIME = 1.0  # s, for an arm node that has restarted


class Camera:
    """Tells the planner of each box, and the arm of where it rests."""

    def __init__(self, simulator: Simulator, conveyor: Conveyor, planner: PlannerView) -> None:
        self.has_announced = False
        self._simulator = simulator
        self._conveyor = conveyor
        self._planner = planner
        self._announced: set[Rider] = set()
        self._shown: dict[Rider, tuple[float | None, float]] = {}  # at which stop, and when

    def look(self, *, arm_is_laden: bool) -> None:
        """Boxes in reach are shown all or none, since the arm plans round those that it is shown.

        A laden arm cannot descend on any. So until its release it is shown where they will stop,
        and has the whole carry for planning.
        """
        queue, near, now = self._conveyor.queue, self._conveyor.within_reach(), self._simulator.time
        is_settled = arm_is_laden or all(rider.rests for rider in near)
        for rider in self._shown.keys() - set(queue):
            self._planner.show(rider.carton.scanned, None)
            del self._shown[rider]
        self._announced &= set(self._conveyor.riders)
        for rider in queue:
            stop = rider.stop if is_settled and rider in near else None
            shown_at, when = self._shown.get(rider, (None, -math.inf))
            if stop != shown_at or now - when > _REPEAT_TIME:
                self._planner.show(rider.carton.scanned, None if stop is None else self._at(rider))
                self._shown[rider] = stop, now
        self._announce()

    def _at(self, rider: Rider) -> PoseStamped:
        """Its pose at its stop."""
        pose = self._simulator.box_pose(rider.carton.id)
        to_go = 0 if rider.rests else rider.stop - pose[0, 3]
        return self._seen(rider.carton, shift(x=to_go) @ pose)

    def _announce(self) -> None:
        """In sequence, each with the pose that it has, or will have, at the pick station."""
        for place, rider in enumerate(self._conveyor.queue):
            if rider in self._announced:
                continue
            if not (self._conveyor.can_be_picked(place) if place else rider.rests):
                return
            pose = rider.arrival if place else self._simulator.box_pose(rider.carton.id)
            self._planner.announce(rider.carton.scanned, self._seen(rider.carton, pose))
            self._announced.add(rider)
            self.has_announced = True

    def _seen(self, carton: Carton, pose: Matrix) -> PoseStamped:
        """The scanner measures a height from the belt, so its error is all at the top."""
        error = (size_of(carton.scanned) - size_of(carton.real))[2]
        return stamped(shift(z=error / 2) @ pose, layout.WORLD_FRAME, self._simulator.time)


def stamped(pose: Matrix, frame: str, time: float) -> PoseStamped:
    message = PoseStamped(pose=to_pose(pose))
    message.header.frame_id = frame
    message.header.stamp = Time(nanoseconds=round(time * 1e9)).to_msg()
    return message
