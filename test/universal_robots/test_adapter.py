"""The real ur_adapter_node, on the driver's real message types."""

from contextlib import closing

import pytest
from diagnostic_msgs.msg import DiagnosticStatus
from geometry_msgs.msg import Point, Quaternion, TransformStamped
from palletizer_ros.msg import Box
from ros_client import Client, box
from stand_in_robot import BLOW_OFF, SUCTION, WIRING, StandInRobot
from std_msgs.msg import Bool
from std_srvs.srv import SetBool
from tf2_ros import StaticTransformBroadcaster
from ur_dashboard_msgs.msg import SafetyMode

from palletizer_ros.nodes.qos import LATCHED

OK, WARN, ERROR = DiagnosticStatus.OK, DiagnosticStatus.WARN, DiagnosticStatus.ERROR
TOOL = {"tool_mass": 2.0, "tool_centre.z": 0.05}
TOOL_ALONE = pytest.approx((2, 0, 0, 0.05))


class Bench(Client):
    """Plays the arm. The suction face is 0.1 m out of the flange, and a quarter turn round."""

    def __init__(self, folder):
        super().__init__(folder)
        self.robot = StandInRobot(self.node)
        self.statuses, self.holding = [], []
        self.node.create_subscription(DiagnosticStatus, "robot_safety", self.statuses.append, 100)
        self.node.create_subscription(Bool, "holding", self.holding.append, LATCHED)
        self._boxes = self.node.create_publisher(Box, "gripped_box", LATCHED)
        self._gripper = self.node.create_client(SetBool, "gripper")
        face = TransformStamped(child_frame_id="face")
        face.header.frame_id, face.transform.translation.z = "tool0", 0.1
        face.transform.rotation = Quaternion(z=0.5**0.5, w=0.5**0.5)
        self._frames = StaticTransformBroadcaster(self.node)
        self._frames.sendTransform(face)

    def start_adapter(self, **parameters):
        self.process = self.spawn("ur_adapter_node", **{**WIRING, **TOOL, **parameters})

    def says(self, level, words=""):
        self.statuses.clear()
        self.until(lambda: any(s.level == level and words in s.message for s in self.statuses))

    def until_holding(self, holding):
        self.until(lambda: self.holding and self.holding[-1].data is holding)

    def grip(self, mass=6.0, frame="face"):
        """A box 0.2 m tall, whose centre is 0.04 m along the face's x."""
        carton = box("a", mass=mass)
        carton.pose.header.frame_id = frame
        carton.pose.pose.position = Point(x=0.04, z=0.1)
        self.until(self._boxes.get_subscription_count)
        self._boxes.publish(carton)
        return self._ask(True)

    def release(self):
        return self._ask(False)

    def _ask(self, suction):
        self.until(self._gripper.service_is_ready)
        return self.result(self._gripper.call_async(SetBool.Request(data=suction)))


@pytest.fixture(scope="module")
def shared_bench(tmp_path_factory):
    with closing(Bench(tmp_path_factory.mktemp("bench"))) as bench:
        bench.start_adapter(switch_timeout=0.5)
        yield bench


@pytest.fixture
def bench(shared_bench):
    robot = shared_bench.robot
    robot.mend()
    robot.enter(SafetyMode.NORMAL)
    robot.run_program()
    shared_bench.says(OK)
    assert shared_bench.release().success
    robot.calls.clear()
    return shared_bench


@pytest.fixture
def new_bench(tmp_path):
    with closing(Bench(tmp_path)) as bench:
        yield bench


def test_the_payload_follows_each_grip_and_release(bench):
    assert bench.grip().success
    assert bench.robot.payload == pytest.approx((8, 0, 6 * 0.04 / 8, (2 * 0.05 + 6 * 0.2) / 8))
    bench.until_holding(True)
    assert bench.release().success
    assert bench.robot.payload == TOOL_ALONE
    bench.until_holding(False)
    assert bench.robot.calls == [
        ("output", SUCTION, True),
        ("payload", 8),
        ("output", SUCTION, False),
        ("output", BLOW_OFF, True),
        ("output", BLOW_OFF, False),
        ("payload", 2),
    ]


def test_a_box_of_unknown_mass_is_gripped_with_a_warning(bench):
    assert bench.grip(mass=0.0).success
    assert bench.robot.payload == TOOL_ALONE
    assert "mass is unknown" in bench.process.log.read_text()


def test_no_vacuum_is_no_grip(bench):
    bench.robot.seals = False
    answer = bench.grip()
    assert (answer.success, answer.message) == (False, "no vacuum within 0.5 s")
    assert (bench.robot.outputs[SUCTION], bench.robot.payload) == (False, TOOL_ALONE)


def test_the_drivers_word_is_not_taken_for_an_output(bench):
    bench.robot.obeys = False
    assert bench.grip().message == f"output {SUCTION} did not go high"


def test_a_fallen_box_leaves_the_payload(bench):
    assert bench.grip().success
    bench.robot.seals = False
    bench.until_holding(False)
    bench.until(lambda: bench.robot.payload == TOOL_ALONE)


def test_a_box_that_sticks_is_held_until_a_release_succeeds(bench):
    assert bench.grip().success
    bench.robot.sticks = True
    assert bench.release().message == "the vacuum still holds after 0.5 s"
    bench.robot.sticks = False
    bench.says(OK)
    bench.says(OK)
    assert bench.holding[-1].data
    assert bench.release().success
    bench.until_holding(False)


def test_a_box_whose_payload_cannot_be_set_is_let_go(bench):
    bench.robot.takes_payloads = False
    assert bench.grip().message == "the robot did not take a payload of 8 kg"
    assert not bench.robot.outputs[SUCTION]
    bench.says(ERROR, "did not take a payload")


def test_a_tool_link_that_is_not_on_the_flange_is_named(bench):
    bench.statuses.clear()
    assert "'elsewhere' is not fixed to 'tool0'" in bench.grip(frame="elsewhere").message
    bench.until(lambda: any(status.level == ERROR for status in bench.statuses))


def test_a_release_whose_payload_cannot_be_set_succeeds_and_stops_the_arm(bench):
    assert bench.grip().success
    bench.robot.takes_payloads = False
    assert bench.release().success
    bench.says(ERROR, "did not take a payload of 2 kg")
    bench.robot.takes_payloads = True
    bench.says(OK)
    assert bench.robot.payload == TOOL_ALONE


def test_every_mode_but_normal_and_reduced_is_a_stop_and_the_box_stays_held(bench):
    assert bench.grip().success
    for mode in [*range(SafetyMode.PROTECTIVE_STOP, 14), 99]:
        bench.robot.enter(mode)
        bench.says(ERROR, "the robot is in")
        bench.robot.payload = None
        bench.robot.enter(SafetyMode.REDUCED)
        bench.says(OK)
        assert (bench.robot.outputs[SUCTION], bench.robot.payload[0]) == (True, 8)


def test_a_box_can_be_taken_from_a_stopped_robot(bench):
    assert bench.grip().success
    bench.robot.run_program(False)
    bench.says(ERROR, "program has stopped")
    assert bench.release().success
    bench.robot.run_program()
    bench.says(OK)
    assert bench.robot.payload == TOOL_ALONE


def test_a_silent_driver_is_a_stop(bench):
    bench.robot.is_silent = True
    bench.says(ERROR, "fallen silent")


def test_a_start_with_a_box_held_changes_neither_outputs_nor_payload(new_bench):
    new_bench.robot.outputs[SUCTION] = True
    new_bench.start_adapter(switch_input=-1, blow_off_output=-1)
    new_bench.says(WARN, "has not been started")
    new_bench.robot.run_program()
    for _ in range(3):
        new_bench.says(OK)
    new_bench.until_holding(True)
    assert new_bench.robot.calls == []

    assert new_bench.release().success
    new_bench.robot.seals = False  # which no switch shows
    assert new_bench.grip().success
    new_bench.process.terminate()
    assert new_bench.process.wait() == 0
    assert new_bench.robot.calls == [
        ("output", SUCTION, False),
        ("payload", 2),
        ("output", SUCTION, True),
        ("payload", 8),
    ]


def test_an_inverted_switch(new_bench):
    new_bench.start_adapter(switch_inverted=True)
    new_bench.until_holding(True)
    new_bench.robot.sticks = True
    new_bench.until_holding(False)
