"""`ur_adapter_node`: serves `gripper`, and publishes `holding` and `robot_safety`."""

from __future__ import annotations

from diagnostic_msgs.msg import DiagnosticStatus
from rclpy.callback_groups import MutuallyExclusiveCallbackGroup
from rclpy.node import Node
from std_msgs.msg import Bool
from std_srvs.srv import SetBool

from ...cell.picking import StageError
from ...model import InputError
from ..arm.worker import Worker
from ..parameters import declare
from ..qos import LATCHED
from ..running import run, steady_clock
from . import GRIPPER_SERVICE, HOLDING_TOPIC, SAFETY_TOPIC
from .settings import AdapterSettings

_SWITCH_PERIOD = 0.05  # s
_STATUS_PERIOD = 0.5  # s, as the arm expects


class AdapterNode(Node):
    """It leaves the outputs as they are when it starts and ends, so that a held box stays held."""

    def __init__(self) -> None:
        super().__init__("ur_adapter_node")
        settings = declare(self, AdapterSettings)
        try:
            from .adapter import Adapter
            from .driver import Driver
            from .payload import Loads
            from .suction import Suction
        except ModuleNotFoundError as error:
            raise InputError(f"this node needs the package {error.name}") from error
        driver = Driver(self, settings.controller, self._publish_status)
        self._loads = Loads(self, settings)
        self._adapter = Adapter(
            driver, Suction(driver, settings), self._loads, self._publish_status
        )
        self._worker = Worker(self)
        self._held: bool | None = None
        self._said: str | None = None
        self._holding = self.create_publisher(Bool, HOLDING_TOPIC, LATCHED)
        self._statuses = self.create_publisher(DiagnosticStatus, SAFETY_TOPIC, 10)
        # Each in a group of its own, so that the rest go on while it awaits the worker.
        requests, upkeep = MutuallyExclusiveCallbackGroup(), MutuallyExclusiveCallbackGroup()
        self.create_service(SetBool, GRIPPER_SERVICE, self._on_request, callback_group=requests)
        self.create_timer(_STATUS_PERIOD, self._catch_up, upkeep, steady_clock())
        self.create_timer(_STATUS_PERIOD, self._publish_status, clock=steady_clock())
        self.create_timer(_SWITCH_PERIOD, self._publish_holding, clock=steady_clock())

    def destroy_node(self) -> None:
        self._worker.close(last_job=lambda: None)
        super().destroy_node()

    async def _on_request(self, request: SetBool.Request, _: SetBool.Response) -> SetBool.Response:
        try:
            await self._worker.run(self._adapter.grip if request.data else self._adapter.release)
            answer = SetBool.Response(success=True, message="held" if request.data else "released")
        except StageError as error:
            answer = SetBool.Response(message=str(error))
            self.get_logger().warning(answer.message)
        box = self._loads.box
        if request.data and answer.success and not (box and box.mass):
            self.get_logger().warning("the box's mass is unknown, so the payload leaves it out")
        self._publish_holding()
        return answer

    async def _catch_up(self) -> None:
        await self._worker.run(self._adapter.catch_up)

    def _publish_holding(self) -> None:
        if (held := self._adapter.holding) not in (None, self._held):
            self._holding.publish(Bool(data=held))
            self._held = held

    def _publish_status(self) -> None:
        status = self._adapter.status()
        status.name = f"{self.get_fully_qualified_name()}: robot"
        self._statuses.publish(status)
        if status.message != self._said:
            self.get_logger().info(status.message or "the robot is ready")
            self._said = status.message


def main() -> int:
    return run(AdapterNode)
