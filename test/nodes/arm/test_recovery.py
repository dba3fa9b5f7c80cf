"""An operator stops the real arm_node, changes things at the real planner, and goes on."""

import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from arm_client import ArmClient
from ros_client import Confirm, box

STORED = Path(__file__).parents[2] / "cell"


@pytest.fixture
def cell(tmp_path):
    with closing(ArmClient(tmp_path)) as cell:
        yield cell


def start_arm(cell, **parameters):
    cell.spawn("arm_node", journal_dir=cell.folder / "journal", **parameters)
    cell.arm(lambda status: status["message"] == "idle")


def stop_with_box_in_hand(cell, box_id):
    cell.stages.clear()
    cell.publish(box(box_id))
    cell.until(lambda: "lift" in cell.stages)
    cell.cancel_all()
    assert "box in hand" in cell.arm(lambda status: status["error"])["message"]


def ids(state):
    return [each.box.id for each in state.placements], [each.id for each in state.waiting]


def test_an_outcome_after_a_withdrawal_reaches_the_planner_or_is_refused(cell):
    cell.start().stack(box("base"))
    start_arm(cell, stage_time=0.4)

    stop_with_box_in_hand(cell, "taken away")
    assert cell.call("remove_box", box_id="base", withdraw=True).success
    assert "withdrawn" in cell.recover("taken away", Confirm.PLACED).reason
    assert "must be one of" in cell.recover("taken away", 9).reason
    assert cell.recover("taken away", Confirm.LOST).success
    assert ids(cell.state(lambda state: not state.waiting)) == ([], [])

    stop_with_box_in_hand(cell, "removed")
    assert cell.call("remove_box", box_id="removed", withdraw=True).success
    for outcome in (Confirm.PLACED, Confirm.RETURNED):
        assert "was removed" in cell.recover("removed", outcome).reason
    assert cell.recover("removed", Confirm.LOST).success

    stop_with_box_in_hand(cell, "by hand")
    assert cell.call("change_pallet", withdraw=True).success
    cell.state(lambda state: state.pallet_id == "pallet-2" and state.outstanding)
    assert cell.confirm("by hand").success
    assert not cell.recover("by hand", Confirm.LOST).success
    assert cell.recover("by hand", Confirm.PLACED).success

    stop_with_box_in_hand(cell, "put back")
    assert cell.call("change_pallet", withdraw=True).success
    assert cell.recover("put back", Confirm.RETURNED).success
    assert ids(cell.until_stacked("put back")) == (["put back"], [])


def test_an_arm_that_was_not_stopped_does_not_confirm_a_place_that_it_never_went_to(cell):
    start_arm(cell.start(), stage_time=0.4)
    cell.publish(box("a"))
    cell.until(lambda: "lift" in cell.stages)
    assert cell.call("change_pallet", withdraw=True).success
    assert "stale" in cell.arm(lambda status: status["error"])["message"]
    assert cell.latest("arm_state", lambda state: state.stopped).alarms[0].code == "withdrawn"
    assert ids(cell.state()) == ([], ["a"])


def test_a_box_in_hand_can_be_given_up_to_a_planner_that_has_started_afresh(cell):
    start_arm(cell.start(), stage_time=0.4)
    stop_with_box_in_hand(cell, "a")
    cell.process.terminate()
    cell.process.wait()
    cell.start(journal_dir=cell.folder / "afresh")
    cell.until(lambda: "no box has the id" in cell.recover("a", Confirm.RETURNED).reason)
    assert cell.recover("a", Confirm.LOST).success


def test_a_box_released_before_an_upgrade_is_confirmed_and_not_fetched_again(cell):
    (cell.folder / "journal").mkdir()
    for name, dump in (("journal", "journal-1.sql"), ("arm", "picking/logbook-1.sql")):
        with closing(sqlite3.connect(cell.folder / "journal" / f"{name}.sqlite3")) as database:
            database.executescript((STORED / dump).read_text())
    start_arm(cell.start())
    assert ids(cell.until_stacked("waiting")) == (["loaded", "offered", "waiting"], [])
    assert cell.arm(lambda status: status["placed"] == "2")["planned"] == "1"
