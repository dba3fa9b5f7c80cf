"""The real arm_node, on its dry_run backend, beside the real planner."""

import pytest
from arm_client import ArmClient
from ros_client import Confirm, box

from palletizer_ros.cell.picking import Stage


@pytest.fixture
def cell(tmp_path):
    cell = ArmClient(tmp_path)
    yield cell.start()
    cell.close()


def start_arm(cell, **parameters):
    return cell.spawn("arm_node", journal_dir=cell.folder / "journal", **parameters)


def test_it_stacks_what_the_planner_offers_and_stops_cleanly(cell):
    arm = start_arm(cell)
    assert cell.arm(lambda status: status["message"] == "idle")["backend"] == "dry_run"
    cell.publish(box("a"), box("b"))
    assert len(cell.until_stacked("b").placements) == 2
    cell.arm(lambda status: status["placed"] == "2")
    assert cell.stages == [stage.value for stage in Stage] * 2
    arm.terminate()
    assert arm.wait(10) == 0
    assert "Traceback" not in arm.log.read_text()


def test_a_goal_must_be_the_outstanding_placement(cell):
    start_arm(cell, auto_start=False, stage_time=0.2)
    placement = cell.place(box("a")).placement
    cell.arm(lambda status: status["message"] == "idle")
    goal = cell.send_goal(placement)
    assert not cell.send_goal(placement).accepted
    result = cell.outcome_of(goal)
    assert (result.success, result.outcome) == (True, Confirm.PLACED)
    cell.place(box("b"))
    again = cell.outcome_of(cell.send_goal(placement))
    assert (again.success, again.reason) == (False, "no such placement is outstanding")
    assert cell.outcome_of(cell.send_goal()).success
    assert cell.stages.count("release") == 2


def test_a_cancel_pauses_the_arm_and_with_a_box_in_hand_needs_an_outcome(cell):
    start_arm(cell, stage_time=0.6)
    cell.arm(lambda status: status["message"] == "idle")
    cell.publish(box("a"))
    cell.until_stage("approach")
    cell.cancel_all()
    status = cell.arm(lambda status: status["error"])
    assert (status["message"], status["returned"]) == ("cancelled", "1")
    state = cell.latest("arm_state", lambda state: state.stopped)
    (cancelled,) = state.alarms
    assert (cancelled.code, state.needs_outcome) == ("cancelled", False)
    assert cell.recover(decision=cancelled.decision).success

    cell.until_stage("lift")
    cell.cancel_all()
    assert "box in hand" in cell.arm(lambda status: status["error"])["message"]
    assert not cell.state().placements
    assert cell.recover(decision=cancelled.decision).success  # a repeat, which ends no later stop
    (alarm,) = cell.latest("arm_state", lambda state: state.needs_outcome).alarms
    assert (alarm.code, alarm.box_id) == ("box_in_hand", "a")
    assert "set the outcome" in cell.recover("a").reason
    for _ in range(2):
        assert cell.recover("a", Confirm.LOST, decision=alarm.decision).success
    assert not cell.state(lambda state: not state.waiting).placements


def test_an_arm_killed_after_the_release_confirms_and_does_not_fetch_the_box_again(cell):
    arm = start_arm(cell, stage_time=0.6)
    cell.arm(lambda status: status["message"] == "idle")
    cell.publish(box("a"), box("b"))  # so it is killed on its way to the next
    cell.until_stage("retreat")
    arm.kill()
    arm.wait()
    assert not cell.state().placements
    start_arm(cell)
    assert [each.box.id for each in cell.until_stacked("b").placements] == ["a", "b"]
    status = cell.arm(lambda status: status["placed"] == "2")
    assert status["planned"] == "1"


def test_a_bad_setting_is_named(cell):
    arm = start_arm(cell, backend="movit")
    assert arm.wait(30) == 2
    assert "backend must be one of dry_run, moveit" in arm.log.read_text()
