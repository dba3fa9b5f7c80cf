"""The link to the GPIOController of `ur_robot_driver`. Only this module imports its types."""

from __future__ import annotations

from collections.abc import Callable
from threading import Condition
from typing import Any

from geometry_msgs.msg import Vector3
from rclpy.node import Node
from rclpy.qos import DurabilityPolicy, QoSProfile, ReliabilityPolicy
from rclpy.serialization import deserialize_message
from std_msgs.msg import Bool
from ur_dashboard_msgs.msg import SafetyMode
from ur_msgs.msg import IOStates
from ur_msgs.srv import SetIO, SetPayload

from ...cell.picking import StageError
from ..arm.calls import call
from ..running import steady_clock
from .payload import Payload

_CALL_TIMEOUT = 3.0  # s; the driver itself gives up after about 1 s
_ECHO_TIMEOUT = 1.0  # s in which io_states shows an output that was set
_PERIOD = 0.5  # s
# Periods, not seconds: time for which this node itself is held up says nothing of the driver.
_LONGEST_SILENCE = 4

# The driver publishes the modes only when they change, so none may be missed.
_EVERY_CHANGE = QoSProfile(depth=10, durability=DurabilityPolicy.TRANSIENT_LOCAL)
_NEWEST = QoSProfile(depth=1, reliability=ReliabilityPolicy.BEST_EFFORT)

_MOVABLE = (SafetyMode.NORMAL, SafetyMode.REDUCED)
_STOPS = {
    SafetyMode.PROTECTIVE_STOP: "a protective stop",
    SafetyMode.RECOVERY: "recovery mode",
    SafetyMode.SAFEGUARD_STOP: "a safeguard stop",
    SafetyMode.AUTOMATIC_MODE_SAFEGUARD_STOP: "a safeguard stop",
    SafetyMode.SYSTEM_EMERGENCY_STOP: "an emergency stop",
    SafetyMode.ROBOT_EMERGENCY_STOP: "an emergency stop",
    SafetyMode.SYSTEM_THREE_POSITION_ENABLING_STOP: "a stop by its enabling device",
    SafetyMode.VIOLATION: "a stop for a safety violation",
    SafetyMode.FAULT: "a stop for a safety fault",
}


class Driver:
    """Calls `on_change` when the robot's mode changes. What sets or awaits something blocks."""

    def __init__(self, node: Node, controller: str, on_change: Callable[[], None]) -> None:
        self._on_change = on_change
        self._set_io = node.create_client(SetIO, f"{controller}/set_io")
        self._set_payload = node.create_client(SetPayload, f"{controller}/set_payload")
        self._safety_mode: int | None = None
        self._is_running: bool | None = None
        self._pins = b""  # the last io_states
        self._silence = 0  # periods since then
        self._news = Condition()
        subscribe = node.create_subscription
        subscribe(SafetyMode, f"{controller}/safety_mode", self._on_mode, _EVERY_CHANGE)
        subscribe(Bool, f"{controller}/robot_program_running", self._on_program, _EVERY_CHANGE)
        # It comes 500 times a second, so it is unpacked only when it is read.
        pins = subscribe(IOStates, f"{controller}/io_states", self._on_pins, _NEWEST, raw=True)
        self._pins_topic = pins.topic_name
        node.create_timer(_PERIOD, self._on_period, clock=steady_clock())

    @property
    def stop(self) -> str:
        """Why the robot has stopped, or may have; empty if it has not."""
        mode = self._safety_mode
        if mode is not None and mode not in _MOVABLE:
            return f"the robot is in {_STOPS.get(mode, f'safety mode {mode}')}"
        if self._is_running is False:
            return "the robot's External Control program has stopped"
        if self._pins and self._silence > _LONGEST_SILENCE:
            return f"the robot's driver has fallen silent on {self._pins_topic}"
        return ""

    @property
    def awaited(self) -> str:
        """What has not come up yet; empty when all has."""
        if not self._pins:
            return f"the robot's driver has published nothing on {self._pins_topic}"
        for client in (self._set_io, self._set_payload):
            if not client.service_is_ready():
                return f"the driver's service {client.srv_name} is not running"
        if self._safety_mode is None:
            return "the robot has reported no safety mode"
        if self._is_running is None:  # the driver says nothing of it until it first runs
            return "the robot's External Control program has not been started"
        return ""

    def input(self, pin: int) -> bool | None:
        """None until the driver has reported it."""
        return _level(self._states().digital_in_states, pin)

    def output(self, pin: int) -> bool | None:
        return _level(self._states().digital_out_states, pin)

    def shows(self, condition: Callable[[], bool], timeout: float) -> bool:
        """Wait for the pins to meet a condition."""
        with self._news:
            return self._news.wait_for(condition, timeout)

    def set_output(self, pin: int, *, high: bool) -> None:
        state = float(SetIO.Request.STATE_ON if high else SetIO.Request.STATE_OFF)
        request = SetIO.Request(fun=SetIO.Request.FUN_SET_DIGITAL_OUT, pin=pin, state=state)
        if not call(self._set_io, request, _CALL_TIMEOUT).success:
            raise StageError(f"the driver refused to set output {pin}")
        # The driver also reports success when the hardware has not answered it.
        if not self.shows(lambda: self.output(pin) is high, _ECHO_TIMEOUT):
            raise StageError(f"output {pin} did not go {'high' if high else 'low'}")

    def set_payload(self, payload: Payload) -> None:
        x, y, z = payload.centre
        request = SetPayload.Request(mass=payload.mass, center_of_gravity=Vector3(x=x, y=y, z=z))
        if not call(self._set_payload, request, _CALL_TIMEOUT).success:
            raise StageError(f"the robot did not take a payload of {payload.mass:g} kg")

    def _states(self) -> IOStates:
        return deserialize_message(self._pins, IOStates) if self._pins else IOStates()

    def _on_mode(self, message: SafetyMode) -> None:
        self._safety_mode = message.mode
        self._on_change()

    def _on_program(self, message: Bool) -> None:
        self._is_running = message.data
        self._on_change()

    def _on_pins(self, message: bytes) -> None:
        with self._news:
            self._pins, self._silence = message, 0
            self._news.notify_all()

    def _on_period(self) -> None:
        self._silence += 1


def _level(pins: list[Any], pin: int) -> bool | None:
    return next((each.state for each in pins if each.pin == pin), None)
