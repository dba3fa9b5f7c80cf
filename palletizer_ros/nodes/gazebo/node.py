"""`gazebo_node`: the conveyor, the suction gripper, the cameras and the forklift of the cell."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from threading import Thread
from typing import Any

from ament_index_python import get_package_share_path
from rclpy.node import Node
from std_msgs.msg import Bool
from std_srvs.srv import SetBool, Trigger

from ...model import InputError, Pallet
from ...model.settings import setting
from ...srv import LocateBox
from ..arm import layout
from ..feeder import Stream
from ..parameters import declare
from ..qos import LATCHED
from ..running import run
from .cartons import cartons
from .descriptions import robot_urdf
from .figures import Report
from .inspector import Inspector
from .line import Line
from .planner_view import PlannerView
from .recording import Recording
from .requests import SimulationError
from .settings import LineSettings
from .simulator import ClosedError, Simulator
from .snapshot import Snapshot
from .suction import Suction


@dataclass(frozen=True, kw_only=True)
class World:
    """What the launch file has built the world from."""

    stations: int = setting(int, 1, "how many the world has", low=1, high=2)
    deck_length: int = setting(int, 1200, "of their pallets", unit="mm", low=1, high=100_000)


class GazeboNode(Node):
    """Keeps the wall clock: it reads simulated time from the poses, at a fraction of the cost."""

    def __init__(self) -> None:
        super().__init__("gazebo_node")
        log, worlds = self.get_logger(), get_package_share_path("palletizer_ros") / "worlds"
        stream, world = declare(self, Stream), declare(self, World)
        self._settings = settings = declare(self, LineSettings)
        source = cartons(stream.boxes(log.warning), stream.seed, stream.scanner_error)
        self._recording = _recording_in(settings.record_dir)
        self._simulator = Simulator(worlds)
        switch = self.create_publisher(Bool, "gripper/holding", LATCHED)
        self._suction = Suction(self._simulator, lambda held: switch.publish(Bool(data=held)))
        self._planner = PlannerView(self, self._simulator)
        self._line = Line(
            self._simulator,
            self._suction,
            self._planner,
            log,
            floor=layout.simulated(world.stations, Pallet(length=world.deck_length)),
            settings=settings,
            source=source,
            seed=stream.seed,
        )
        self._inspector = Inspector(
            robot_urdf(worlds, controllers=Path(), namespace=""),
            self._suction,
            self._line.cartons,
            self._line.stacks.target,
            log,
            holding_force=settings.holding_force,
            recording=self._recording,
        )
        self._began: tuple[float, float] | None = None  # s, simulated and by the wall clock
        self._simulator.on_snapshot = self._on_snapshot
        self.create_service(SetBool, "gripper", self._on_gripper)
        self.create_service(Trigger, "drop_box", self._on_drop)
        self.create_service(LocateBox, "locate_box", self._on_locate)
        self._failure = self.create_guard_condition(self._raise_failure)
        self._error: Exception | None = None
        self._threads = [self._start(self._run_line), self._start(self._inspector.run)]

    def destroy_node(self) -> None:
        self._simulator.close()
        self._inspector.close()
        for thread in self._threads:
            thread.join()
        if self._recording:
            self._recording.close()
        super().destroy_node()

    def _start(self, work: Callable[[], None]) -> Thread:
        def guarded() -> None:
            try:
                work()
            except ClosedError:
                pass
            except Exception as error:
                self._error = error
                self._failure.trigger()

        thread = Thread(target=guarded, daemon=True)
        thread.start()
        return thread

    def _run_line(self) -> None:
        self._simulator.wait(lambda: self._simulator.is_up() and self._planner.is_up())
        while not self._line.is_done:
            self._line.step()
        report = self._report()
        if self._settings.record_dir:
            report.save(Path(self._settings.record_dir, "report.json"))
        self.get_logger().info(
            f"No more boxes. {report.boxes} stacked; {report.cycle:.1f} simulated s a box; "
            f"real-time factor {report.real_time_factor:.2f}"
        )
        while True:  # an operator may yet take boxes away
            self._line.step()

    def _report(self) -> Report:
        simulated, elapsed = self._began or (self._simulator.time, 0.0)
        return Report(
            pallets=self._line.pallets(),
            seconds=dict(self._inspector.timesheet.seconds),
            real_time_factor=(self._simulator.time - simulated) / (time.monotonic() - elapsed),
            dropped=self._suction.drops,
            cleared_away=self._line.cleared_away,
            touches=[
                f"{box_id}, by {mover}, at {when:.2f} s"
                for (mover, box_id), when in dict(self._inspector.touches).items()
            ],
            greatest_load=self._inspector.greatest_load,
        )

    def _raise_failure(self) -> None:
        if self._error:
            raise self._error

    def _on_snapshot(self, snapshot: Snapshot) -> None:
        if self._line.has_begun:
            self._began = self._began or (snapshot.time, time.monotonic())
            self._inspector.take(snapshot, self._line.holdup())

    def _on_gripper(self, request: SetBool.Request, response: SetBool.Response) -> Any:
        if request.data:
            boxes = [carton.real for carton in list(self._line.cartons.values())]
            response.success, response.message = self._suction.grip(boxes)
        else:
            response.success, response.message = self._suction.release()
        return response

    def _on_drop(self, _: Trigger.Request, response: Trigger.Response) -> Any:
        response.success, response.message = self._suction.drop()
        return response

    def _on_locate(self, request: LocateBox.Request, response: LocateBox.Response) -> Any:
        pose, response.reason = self._line.stacks.locate(request.box_id)
        if pose is not None:
            response.found, response.pose = True, pose
        return response


def _recording_in(folder: str) -> Recording | None:
    if not folder:
        return None
    try:
        Path(folder).mkdir(parents=True, exist_ok=True)
        return Recording(Path(folder, "poses.jsonl"))
    except OSError as error:
        raise InputError(f"record_dir cannot be written: {error}") from error


def main() -> int:
    return run(GazeboNode, fatal=(SimulationError,))
