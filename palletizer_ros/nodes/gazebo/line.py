"""The way of each box from the infeed to the pallet, and of each pallet out of the cell."""

from __future__ import annotations

import time
from collections.abc import Iterable

from geometry_msgs.msg import PoseStamped
from rclpy.impl.rcutils_logger import RcutilsLogger
from rclpy.time import Time

from ...model import Box
from ..arm import layout
from ..poses import Matrix, inverse, shift, to_pose
from .conveyor import Conveyor
from .figures import placement_error, summary
from .planner_view import PlannerView
from .simulator import Simulator
from .suction import Suction

_PALLET = shift(*layout.PALLET_ORIGIN)
_LIFTED = 0.05  # m, from which on the plate may leave from under a box


class Line:
    """Does what the people and machines round the robot would. It never moves a box by hand."""

    def __init__(
        self,
        simulator: Simulator,
        conveyor: Conveyor,
        suction: Suction,
        planner: PlannerView,
        log: RcutilsLogger,
        *,
        freeze: bool,
    ) -> None:
        self.boxes: dict[str, Box] = {}  # those in the world, by id
        self._simulator = simulator
        self._conveyor = conveyor
        self._suction = suction
        self._planner = planner
        self._log = log
        self._freeze = freeze
        self._stacked: list[str] = []
        self._frozen: dict[str, Matrix] = {}
        self._began = (0.0, 0.0)  # s, simulated and by the wall clock

    def run(self, boxes: Iterable[Box]) -> None:
        """The next box rides up while the arm puts one down, and is announced once that is done."""
        self._simulator.wait(lambda: self._simulator.is_up() and self._planner.is_up())
        self._start_clocks()
        underway = None
        for box in boxes:
            if reason := self._conveyor.refusal(box):
                self._log.warning(f"Skipped {box.id}: {reason}")
                continue
            self.boxes[box.id] = box
            pose = self._conveyor.deliver(box)
            if underway:
                self._finish(underway)
            underway = box if self._offer(box, pose) else None
        if underway:
            self._finish(underway)
        self._log.info(f"No more boxes. {self._figures()}")
        self._simulator.wait(self._follow_operator)  # until the node ends

    def locate(self, box_id: str) -> tuple[PoseStamped | None, str]:
        """Where a box has come to rest on the pallet, or why that cannot be said."""
        if box_id not in self.boxes:
            return None, f"there is no box {box_id!r} in the cell"
        pose = self._frozen.get(box_id)
        if pose is None and (pose := self._simulator.resting_pose(box_id)) is None:
            return None, "it does not come to rest"
        if not self._is_over_pallet(pose):
            return None, "it lies beside the pallet"
        return self._stamped(inverse(_PALLET) @ pose, layout.PALLET_FRAME), ""

    def _offer(self, box: Box, pose: Matrix | None) -> bool:
        """Wait until the arm has the box over the pallet. False if it ended sooner."""
        if pose is None:
            self._discard(box.id, "it fell over on the conveyor")
            return False
        self._planner.announce(box, self._stamped(pose, layout.WORLD_FRAME))
        while self._planner.is_waiting(box.id):
            self._follow_operator()
            if self._planner.is_full():
                self._make_room(box)
            now = self._pose(box.id)
            if now[2, 3] > pose[2, 3] + _LIFTED:
                self._conveyor.send_back()
            if self._is_over_pallet(now):
                return True
            self._simulator.wait(lambda: False, 0.1)
        self._finish(box)
        return False

    def _finish(self, box: Box) -> None:
        self._simulator.wait(lambda: not self._planner.is_waiting(box.id))
        if box.id not in self._planner.placed():
            self._discard(box.id, "the planner has given it up as lost, rejected or removed")
            return
        self._stacked.append(box.id)
        distance, angle = self._error(box.id)
        self._log.info(f"Stacked {box.id}, {distance:.1f} mm and {angle:.2f} deg from its target")
        if self._freeze:
            # Now, while nothing rests on it that could fall between the two steps.
            self._frozen[box.id] = self._pose(box.id)
            self._simulator.remove(box.id)
            self._simulator.add(box, self._frozen[box.id], frozen=True)

    def _make_room(self, box: Box) -> None:
        if not self._stacked:  # another empty pallet would be no better
            self._log.warning(f"The arm can put {box.id} nowhere on an empty pallet")
            self._planner.remove(box.id)
            return
        self._log.info(f"Taking away a full pallet. {self._figures()}")
        for box_id in self._stacked[::-1]:
            self._take_out(box_id)
        self._planner.change_pallet()
        self._start_clocks()

    def _follow_operator(self) -> None:
        """Take off the pallet what `remove_box` or `change_pallet` has taken off the planner's."""
        placed = self._planner.placed()
        for box_id in self._stacked[::-1]:
            if box_id not in placed:
                self._discard(box_id, "it was taken off the planner's pallet")

    def _start_clocks(self) -> None:
        self._began = (self._simulator.time, time.monotonic())

    def _discard(self, box_id: str, reason: str) -> None:
        self._take_out(box_id)
        self._log.warning(f"Cleared away {box_id}: {reason}")

    def _take_out(self, box_id: str) -> None:
        del self.boxes[box_id]
        if box_id in self._stacked:
            self._stacked.remove(box_id)
        self._frozen.pop(box_id, None)
        self._planner.targets.pop(box_id, None)
        self._suction.drop(box_id)  # Gazebo cannot remove a box that is joined to the arm
        self._simulator.remove(box_id)

    def _figures(self) -> str:
        errors = [self._error(box_id) for box_id in self._stacked]
        simulated, elapsed = self._simulator.time, time.monotonic()
        return summary(errors, simulated - self._began[0], elapsed - self._began[1])

    def _error(self, box_id: str) -> tuple[float, float]:
        return placement_error(self._pose(box_id), _PALLET @ self._planner.targets[box_id])

    def _pose(self, box_id: str) -> Matrix:
        frozen = self._frozen.get(box_id)
        return self._simulator.loose_pose(box_id) if frozen is None else frozen

    def _is_over_pallet(self, pose: Matrix) -> bool:
        x, y, z = (inverse(_PALLET) @ pose)[:3, 3]
        state = self._planner.state
        return bool(state and 0 <= x <= state.size.x and 0 <= y <= state.size.y and z > 0)

    def _stamped(self, pose: Matrix, frame: str) -> PoseStamped:
        stamped = PoseStamped(pose=to_pose(pose))
        stamped.header.frame_id = frame
        stamped.header.stamp = Time(nanoseconds=round(self._simulator.time * 1e9)).to_msg()
        return stamped
