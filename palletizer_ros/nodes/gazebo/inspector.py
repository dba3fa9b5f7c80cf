"""Looks at every snapshot: the load on the suction, what is touched, and where the time goes."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from queue import SimpleQueue

from rclpy.impl.rcutils_logger import RcutilsLogger

from ..poses import Matrix
from . import robot
from .cartons import Carton, mass_of, size_of
from .contact import Cuboid
from .grip import Grip, Phase
from .load import Load
from .recording import Recording
from .snapshot import Snapshot
from .suction import Suction
from .timesheet import Timesheet
from .touches import is_set_down_on, touches

_INTERVAL = 0.029  # s between two searches for a touch, each of which sweeps the way since the last


class Inspector:
    """Has a thread of its own, and a queue, so that it misses nothing while the line is busy."""

    def __init__(
        self,
        urdf: str,
        suction: Suction,
        cartons: Mapping[str, Carton],
        target_of: Callable[[str], Matrix | None],
        log: RcutilsLogger,
        *,
        holding_force: float,
        recording: Recording | None,
    ) -> None:
        self.timesheet = Timesheet()
        self.touches: dict[tuple[str, str], float] = {}  # when each mover first met each box
        self.greatest_load = 0.0  # N
        self._links = dict(robot.solids(urdf))
        self._suction = suction
        self._cartons = cartons
        self._target_of = target_of
        self._log = log
        self._holding_force = holding_force
        self._recording = recording
        self._queue: SimpleQueue[tuple[Snapshot, Grip, str] | None] = SimpleQueue()
        self._load: Load | None = None
        self._searched = 0.0  # s
        self._movers: dict[str, Cuboid] = {}

    def take(self, snapshot: Snapshot, holdup: str) -> None:
        """Returns at once. `holdup` is what an idle arm would be waiting for."""
        self._queue.put((snapshot, self._suction.state, holdup))

    def close(self) -> None:
        self._queue.put(None)

    def run(self) -> None:
        for now, grip, holdup in iter(self._queue.get, None):
            self.timesheet.note(now.time, now.link(robot.GRIPPER_LINK), grip.phase, holdup)
            self._weigh(now, grip)
            if now.time - self._searched >= _INTERVAL:
                self._searched = now.time
                self._search(now, grip)

    def _weigh(self, now: Snapshot, grip: Grip) -> None:
        if grip.phase is not Phase.HOLDING or not grip.box:
            self._load = None
            return
        if (pose := now.box(grip.box.id)) is None:
            return
        self._load = self._load or Load(mass_of(grip.box))
        force = self._load.at(now.time, pose[:3, 3])
        self.greatest_load = max(self.greatest_load, force)
        if 0 < self._holding_force < force and self._suction.drop(grip.box.id)[0]:
            self._log.warning(
                f"The suction let go of {grip.box.id}: its load of {force:.0f} N passed "
                f"the holding force of {self._holding_force:g} N"
            )

    def _search(self, now: Snapshot, grip: Grip) -> None:
        cartons = dict(self._cartons)
        boxes = {
            box_id: Cuboid(pose, size_of(carton.real))
            for box_id, carton in cartons.items()
            if (pose := now.box(box_id)) is not None
        }
        if self._recording:
            self._recording.note(now, self._links, cartons)
        movers = {
            name: Cuboid(now.link(name) @ solid.pose, solid.size)
            for name, solid in self._links.items()
        }
        held = grip.box.id if grip.box else ""
        carried, name = boxes.pop(held, None), f"the carried box {held}"
        if carried and grip.phase is Phase.HOLDING:
            movers[name] = carried
        for mover, box_id in touches(movers, self._movers, boxes):
            if mover == name and is_set_down_on(movers[name], self._target_of(held), boxes[box_id]):
                continue
            if (mover, box_id) not in self.touches:
                self.touches[mover, box_id] = now.time
                self._log.warning(f"Touched: {box_id}, by {mover}, at {now.time:.2f} s")
        self._movers = movers
