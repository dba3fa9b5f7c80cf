"""Stands where Universal Robots' driver would, with its real message types, names and QoS.

It follows the driver's `GPIOController`, and has a vacuum gripper wired to it.
"""

from rclpy.qos import qos_profile_system_default
from std_msgs.msg import Bool
from ur_dashboard_msgs.msg import SafetyMode
from ur_msgs.msg import Digital, IOStates
from ur_msgs.srv import SetIO, SetPayload

from palletizer_ros.nodes.qos import LATCHED

SUCTION, BLOW_OFF, SWITCH = 16, 1, 17
WIRING = {"suction_output": SUCTION, "blow_off_output": BLOW_OFF, "switch_input": SWITCH}
_PINS = range(18)
_NAME = "io_and_status_controller"


class StandInRobot:
    def __init__(self, node):
        self.outputs = dict.fromkeys(_PINS, False)
        self.calls = []  # ("output", pin, level) and ("payload", kg)
        self.payload = None  # kg, and x, y and z in m
        self.mend()
        self._modes = node.create_publisher(SafetyMode, f"{_NAME}/safety_mode", LATCHED)
        self._program = node.create_publisher(Bool, f"{_NAME}/robot_program_running", LATCHED)
        self._pins = node.create_publisher(
            IOStates, f"{_NAME}/io_states", qos_profile_system_default
        )
        node.create_service(SetIO, f"{_NAME}/set_io", self._on_set_io)
        node.create_service(SetPayload, f"{_NAME}/set_payload", self._on_set_payload)
        node.create_timer(0.02, self._publish_pins)
        self.enter(SafetyMode.NORMAL)

    def mend(self):
        self.seals = True  # a box is under the cups
        self.sticks = False  # the vacuum outlasts the suction
        self.obeys = True  # false: `set_io` reports success, and no output changes
        self.takes_payloads = True
        self.is_silent = False

    def enter(self, mode):
        self._modes.publish(SafetyMode(mode=mode))

    def run_program(self, running=True):
        self._program.publish(Bool(data=running))

    def _publish_pins(self):
        vacuum = self.sticks or (self.outputs[SUCTION] and self.seals)
        states = IOStates(
            digital_in_states=[Digital(pin=pin, state=vacuum and pin == SWITCH) for pin in _PINS],
            digital_out_states=[Digital(pin=pin, state=self.outputs[pin]) for pin in _PINS],
        )
        if not self.is_silent:
            self._pins.publish(states)

    def _on_set_io(self, request, response):
        response.success = request.fun == request.FUN_SET_DIGITAL_OUT and request.pin in _PINS
        if response.success and self.obeys:
            self.outputs[request.pin] = bool(request.state)
            self.calls.append(("output", request.pin, bool(request.state)))
        return response

    def _on_set_payload(self, request, response):
        response.success = self.takes_payloads
        if response.success:
            centre = request.center_of_gravity
            self.payload = (request.mass, centre.x, centre.y, centre.z)
            self.calls.append(("payload", request.mass))
        return response
