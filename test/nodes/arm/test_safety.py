"""The real arm_node, beside a robot that says on `safety_topic` whether it can move."""

from contextlib import closing

from arm_client import ArmClient
from diagnostic_msgs.msg import DiagnosticStatus
from ros_client import Confirm, box

STOP = "the robot is in a protective stop"


class Robot:
    def __init__(self, node):
        self._publisher = node.create_publisher(DiagnosticStatus, "robot_safety", 10)
        self._status = None
        node.create_timer(0.2, lambda: self._status and self._publisher.publish(self._status))

    def say(self, level, message=""):
        self._status = DiagnosticStatus(level=level, message=message)
        self._publisher.publish(self._status)

    def fall_silent(self):
        self._status = None


def alarm(cell, condition):
    state = cell.latest("arm_state", lambda state: state.alarms and condition(state.alarms[0]))
    return state.alarms[0]


def states_from_now(cell, count):
    heard = cell.heard("arm_state")
    heard.clear()
    cell.until(lambda: len(heard) >= count)
    return list(heard)


def test_the_arm_stops_with_the_robot_keeps_its_box_and_waits_for_a_person(tmp_path):
    with closing(ArmClient(tmp_path)) as cell:
        robot = Robot(cell.start().node)
        cell.spawn(
            "arm_node", journal_dir=tmp_path / "arm", stage_time=0.5, safety_topic="robot_safety"
        )
        cell.publish(box("a"))
        assert alarm(cell, lambda alarm: "said nothing" in alarm.text).code == "not_ready"
        robot.say(DiagnosticStatus.WARN, "booting")
        assert alarm(cell, lambda alarm: alarm.text == "booting").code == "not_ready"
        assert cell.stages == []

        robot.say(DiagnosticStatus.OK)
        cell.until(lambda: "lift" in cell.stages)
        robot.say(DiagnosticStatus.ERROR, STOP)
        stop = alarm(cell, lambda alarm: "box in hand" in alarm.text)
        assert (stop.code, stop.box_id, stop.text.endswith(STOP)) == ("safety_stop", "a", True)
        assert "release" not in cell.stages
        cell.until(lambda: "set the outcome" in cell.recover("a").reason)

        # The box is taken from the gripper while the robot is still stopped.
        assert cell.recover("a", Confirm.RETURNED, decision=stop.decision).success
        assert cell.recover().reason == f"end the stop at the robot first: {STOP}"
        cell.stages.clear()
        robot.say(DiagnosticStatus.OK)
        last = states_from_now(cell, 4)[-1]
        assert (last.stopped, last.needs_outcome, cell.stages) == (True, False, [])

        assert cell.recover().success
        cell.until_stacked("a")
        robot.fall_silent()
        assert alarm(cell, lambda alarm: "silent" in alarm.text).code == "safety_stop"
