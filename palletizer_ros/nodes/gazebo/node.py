"""`gazebo_node`: the conveyor, the suction gripper, the camera and the forklift of the cell."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from threading import Thread
from typing import Any

from ament_index_python import get_package_share_directory
from rclpy.node import Node
from std_msgs.msg import Bool
from std_srvs.srv import SetBool, Trigger

from ...model import Box
from ...model.settings import setting
from ...srv import LocateBox
from ..feeder import Stream
from ..parameters import declare
from ..qos import LATCHED
from ..running import run
from .conveyor import Conveyor
from .line import Line
from .planner_view import PlannerView
from .requests import SimulationError
from .simulator import ClosedError, Simulator
from .suction import Suction


@dataclass(frozen=True, kw_only=True)
class Speedups:
    freeze: bool = setting(
        bool, False, "make each box static once it is confirmed: fast, but a stack cannot fall"
    )


class GazeboNode(Node):
    """Keeps the wall clock: it reads simulated time from the poses, at a fraction of the cost."""

    def __init__(self) -> None:
        super().__init__("gazebo_node")
        stream, speedups = declare(self, Stream), declare(self, Speedups)
        boxes = stream.boxes(self.get_logger().warning)
        self._simulator = Simulator(Path(get_package_share_directory("palletizer_ros"), "worlds"))
        switch = self.create_publisher(Bool, "gripper/holding", LATCHED)
        self._suction = Suction(self._simulator, lambda held: switch.publish(Bool(data=held)))
        self._line = Line(
            self._simulator,
            Conveyor(self._simulator, stream.seed),
            self._suction,
            PlannerView(self, self._simulator),
            self.get_logger(),
            freeze=speedups.freeze,
        )
        self.create_service(SetBool, "gripper", self._on_gripper)
        self.create_service(Trigger, "drop_box", self._on_drop)
        self.create_service(LocateBox, "locate_box", self._on_locate)
        self._failure = self.create_guard_condition(self._raise_failure)
        self._error: Exception | None = None
        self._thread = Thread(target=self._run_line, args=(boxes,), daemon=True)
        self._thread.start()

    def destroy_node(self) -> None:
        self._simulator.close()
        self._thread.join()
        super().destroy_node()

    def _run_line(self, boxes: Iterable[Box]) -> None:
        try:
            self._line.run(boxes)
        except ClosedError:
            pass
        except Exception as error:
            self._error = error
            self._failure.trigger()

    def _raise_failure(self) -> None:
        if self._error:
            raise self._error

    def _on_gripper(self, request: SetBool.Request, response: SetBool.Response) -> Any:
        if request.data:
            response.success, response.message = self._suction.grip(self._line.boxes.values())
        else:
            response.success, response.message = self._suction.release()
        return response

    def _on_drop(self, _: Trigger.Request, response: Trigger.Response) -> Any:
        response.success, response.message = self._suction.drop()
        return response

    def _on_locate(self, request: LocateBox.Request, response: LocateBox.Response) -> Any:
        pose, response.reason = self._line.locate(request.box_id)
        if pose is not None:
            response.found, response.pose = True, pose
        return response


def main() -> int:
    return run(GazeboNode, fatal=(SimulationError,))
