"""Pick and place against a scripted arm that fails where it is told to."""

import sqlite3
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from threading import Event

import pytest

from palletizer_ros.cell.picking import (
    BoxDroppedError,
    DryRun,
    Entry,
    Job,
    Logbook,
    NoPathError,
    Outcome,
    Picker,
    Stage,
    StageError,
    Supervisor,
    Whereabouts,
)
from palletizer_ros.model import InputError

JOB = Job(box_id="b1", pallet_id="p1", sequence=0, decision=3)
NEXT = Job(box_id="b2", pallet_id="p1", sequence=1, decision=6)
ANEW = replace(JOB, decision=5)  # after a withdrawal
OUTCOME_OF_A_FAILURE = {
    Stage.PLAN: Outcome.RETURNED,
    Stage.APPROACH: Outcome.RETURNED,
    Stage.DESCEND: Outcome.RETURNED,
    Stage.GRIP: Outcome.STOPPED,
    Stage.LIFT: Outcome.STOPPED,
    Stage.CARRY: Outcome.STOPPED,
    Stage.LOWER: Outcome.STOPPED,
    Stage.RELEASE: Outcome.STOPPED,
    Stage.RETREAT: Outcome.PLACED,
    Stage.LOCATE: Outcome.PLACED,
}


class Killed(BaseException):
    """Stands for the end of the process: nothing catches it."""


class ScriptedArm:
    """`script` gives, for a stage, what its next runs raise or return."""

    moves_boxes = True

    def __init__(self, script):
        self.script = {stage: list(steps) for stage, steps in script.items()}
        self.ran = []
        self.attempts = []

    def _run(self, stage):
        self.ran.append(stage)
        step = self.script[stage].pop(0) if self.script.get(stage) else True
        if isinstance(step, BaseException):
            raise step
        return step

    def plan(self, target, attempt):
        self.attempts.append((attempt.half_turn, attempt.detour))
        self._run(Stage.PLAN)

    def move(self, stage, cancel):
        self._run(stage)

    def grip(self):
        return self._run(Stage.GRIP)

    def release(self):
        self._run(Stage.RELEASE)

    def locate(self, target):
        self._run(Stage.LOCATE)


class Rig:
    def __init__(self, directory):
        self.directory = directory
        self.logbook = None
        self.told, self.decisions = [], []
        self.answer = ""

    def start(self, script=None, arm=None):
        if self.logbook:
            self.logbook.close()
        self.logbook = Logbook(self.directory)
        self.arm = arm or ScriptedArm(script or {})
        self.supervisor = Supervisor(Picker(self.arm, self.logbook), self.confirm)

    def confirm(self, job, outcome):
        if isinstance(self.answer, BaseException):
            raise self.answer
        self.told.append((job.box_id, outcome))
        self.decisions.append(job.decision)
        return self.answer

    def work(self, job=JOB, cancel_at=None):
        cancel, self.stages = Event(), []

        def on_stage(stage):
            self.stages.append(stage)
            if stage is cancel_at:
                cancel.set()

        return self.supervisor.work(job, None, cancel=cancel, on_stage=on_stage)


@pytest.fixture
def rig(tmp_path):
    rig = Rig(tmp_path)
    yield rig
    rig.logbook.close()


def test_stages_run_in_order_and_the_box_is_confirmed(rig):
    rig.start()
    report = rig.work()
    assert rig.arm.ran == rig.stages == list(Stage)
    assert (report.outcome, report.reason) == (Outcome.PLACED, "")
    assert rig.told == [("b1", Outcome.PLACED)]
    assert rig.logbook.entry is None
    assert (rig.supervisor.tally.planned, rig.supervisor.tally.first_try) == (1, 1)


@pytest.mark.parametrize("stage", Stage)
def test_a_failure_names_its_stage_and_says_where_the_box_is(rig, stage):
    rig.start({stage: [StageError("jammed")]})
    report = rig.work()
    outcome = OUTCOME_OF_A_FAILURE[stage]
    assert (report.outcome, report.stage, report.reason) == (outcome, stage, "jammed")
    assert rig.arm.ran[-1] is stage
    assert rig.told == ([] if outcome is Outcome.STOPPED else [("b1", outcome)])
    assert ("in hand" in rig.supervisor.stopped) == (outcome is Outcome.STOPPED)


def test_planning_is_retried_with_the_gripper_turned_and_then_by_a_detour(rig):
    rig.start({Stage.PLAN: [NoPathError(Stage.CARRY, "blocked")] * 3})
    assert rig.work().outcome is Outcome.PLACED
    assert rig.arm.attempts == [(False, False), (True, False), (False, True), (True, True)]
    assert (rig.supervisor.tally.planned, rig.supervisor.tally.first_try) == (1, 0)


@pytest.mark.parametrize(
    ("failing", "outcome", "blamed"),
    [
        ([Stage.APPROACH, Stage.LIFT, Stage.DESCEND, Stage.APPROACH], Outcome.RETURNED, Stage.LIFT),
        ([Stage.LIFT, Stage.LOWER, Stage.CARRY, Stage.APPROACH], Outcome.UNREACHABLE, Stage.LOWER),
    ],
)
def test_planning_gives_up_without_moving(rig, failing, outcome, blamed):
    rig.start({Stage.PLAN: [NoPathError(stage, "blocked") for stage in failing]})
    report = rig.work()
    assert (report.outcome, report.stage) == (outcome, blamed)
    assert rig.arm.ran == [Stage.PLAN] * 4
    assert rig.told == [("b1", outcome)]


def test_three_empty_grips_in_a_row_stop_the_arm(rig):
    rig.start({Stage.GRIP: [False, False, True, False, False, False]})
    for _ in range(6):
        assert not rig.supervisor.stopped
        rig.work()
    assert [outcome for _, outcome in rig.told].count(Outcome.RETURNED) == 5
    assert "3 failures in a row" in rig.supervisor.stopped
    rig.supervisor.recover("", None, outstanding=JOB)
    assert rig.work().outcome is Outcome.PLACED


@pytest.mark.parametrize("stage", [Stage.LIFT, Stage.CARRY, Stage.RELEASE, Stage.LOCATE])
def test_a_dropped_box_is_lost_and_the_line_goes_on(rig, stage):
    rig.start({stage: [BoxDroppedError("gone")]})
    rig.work()
    rig.work(NEXT)
    assert rig.told == [("b1", Outcome.LOST), ("b2", Outcome.PLACED)]


@pytest.mark.parametrize(
    ("stage", "outcome"),
    [
        (Stage.DESCEND, Outcome.RETURNED),
        (Stage.GRIP, Outcome.STOPPED),
        (Stage.LOWER, Outcome.STOPPED),
        (Stage.RELEASE, Outcome.PLACED),
    ],
)
def test_nothing_runs_after_a_cancel(rig, stage, outcome):
    rig.start()
    report = rig.work(cancel_at=stage)
    assert (report.outcome, report.reason) == (outcome, "cancelled")
    assert rig.arm.ran[-1] is stage


@pytest.mark.parametrize("stage", Stage)
def test_a_box_is_never_placed_twice_wherever_the_arm_is_killed(rig, stage):
    rig.start({stage: [Killed()]})
    with pytest.raises(Killed):
        rig.work()
    rig.start()
    report = rig.work()
    before = OUTCOME_OF_A_FAILURE[stage]
    ran = {
        Outcome.RETURNED: list(Stage),
        Outcome.STOPPED: [],
        Outcome.PLACED: [Stage.RETREAT, Stage.LOCATE],
    }
    assert rig.arm.ran == ran[before]
    assert report.outcome is (Outcome.STOPPED if before is Outcome.STOPPED else Outcome.PLACED)
    assert len(rig.told) == (before is not Outcome.STOPPED)


def test_a_box_confirmed_just_before_a_kill_does_not_stand_for_the_next(rig):
    rig.start()
    rig.answer = Killed()
    with pytest.raises(Killed):
        rig.work()
    rig.answer = ""
    rig.start()
    rig.work(NEXT)
    assert rig.arm.ran == list(Stage)


def test_a_restarted_dry_run_has_no_box_in_hand(rig):
    rig.start({Stage.CARRY: [Killed()]})
    rig.arm.moves_boxes = False
    with pytest.raises(Killed):
        rig.work()
    rig.start(arm=DryRun())
    assert rig.work().outcome is Outcome.PLACED
    assert rig.work(NEXT, cancel_at=Stage.CARRY).outcome is Outcome.STOPPED


def test_a_dry_run_does_not_erase_a_real_box_in_hand(rig):
    rig.start({Stage.CARRY: [StageError("jammed")]})
    rig.work()
    rig.start(arm=DryRun())
    assert "in hand" in rig.supervisor.stopped


def test_recovery_needs_the_right_box_and_an_outcome(rig):
    rig.start({Stage.CARRY: [StageError("jammed")]})
    rig.work()
    with pytest.raises(InputError, match="stopped with box 'b1'"):
        rig.supervisor.recover("b2", Outcome.LOST, outstanding=JOB)
    with pytest.raises(InputError, match="set the outcome"):
        rig.supervisor.recover("b1", None, outstanding=JOB)
    assert Stage.RELEASE not in rig.arm.ran
    rig.supervisor.recover("b1", Outcome.LOST, outstanding=JOB)
    assert rig.arm.ran[-1] is Stage.RELEASE
    rig.work(NEXT)
    assert rig.told == [("b1", Outcome.LOST), ("b2", Outcome.PLACED)]


@pytest.mark.parametrize("outstanding", [None, NEXT, ANEW])
@pytest.mark.parametrize(
    ("said", "told", "decision"),
    [
        (Outcome.LOST, Outcome.LOST, 0),
        (Outcome.RETURNED, Outcome.RETURNED, 3),
        (Outcome.UNREACHABLE, Outcome.RETURNED, 3),
    ],
)
def test_after_a_withdrawal_the_planner_must_agree_with_the_outcome(
    rig, outstanding, said, told, decision
):
    rig.start({Stage.CARRY: [StageError("jammed")]})
    rig.work()
    rig.answer = "it is otherwise"
    with pytest.raises(InputError, match="it is otherwise"):
        rig.supervisor.recover("b1", said, outstanding=outstanding)
    assert rig.supervisor.stopped and rig.logbook.entry
    rig.answer = ""
    rig.supervisor.recover("b1", said, outstanding=outstanding)
    assert (rig.told[-1], rig.decisions[-1]) == (("b1", told), decision)
    assert (rig.supervisor.stopped, rig.logbook.entry) == ("", None)


def test_a_box_released_at_a_withdrawn_place_is_neither_confirmed_nor_fetched_again(rig):
    rig.start({Stage.RETREAT: [Killed()]})
    with pytest.raises(Killed):
        rig.work()
    rig.start()
    assert "withdrawn" in rig.work(ANEW).reason
    with pytest.raises(InputError, match="withdrawn"):
        rig.supervisor.recover("b1", Outcome.PLACED, outstanding=ANEW)
    with pytest.raises(InputError, match="decision 5 is not the arm's"):
        rig.supervisor.recover("b1", Outcome.LOST, outstanding=ANEW, decision=5)
    assert (rig.told, Stage.APPROACH in rig.arm.ran) == ([], False)


def test_recovery_can_give_up_a_box_that_was_never_gripped(rig):
    rig.start()
    with pytest.raises(InputError, match="no placement of box 'b2'"):
        rig.supervisor.recover("b2", Outcome.LOST, outstanding=JOB)
    rig.supervisor.recover("b1", Outcome.LOST, outstanding=JOB)
    assert (rig.told, rig.arm.ran) == ([("b1", Outcome.LOST)], [])


def test_a_refused_confirmation_stops_the_arm(rig):
    rig.start()
    rig.answer = "it overhangs"
    assert rig.work().outcome is Outcome.STOPPED
    assert "it overhangs" in rig.supervisor.stopped
    rig.work()
    assert rig.arm.ran == list(Stage)


def test_the_arm_does_not_grip_what_it_cannot_note(rig):
    rig.start()
    rig.logbook.close()
    report = rig.work()
    assert report.outcome is Outcome.RETURNED
    assert "cannot write" in report.reason
    assert Stage.GRIP not in rig.arm.ran


def test_a_logbook_of_version_1_stays_readable(rig, tmp_path):
    with closing(sqlite3.connect(tmp_path / "arm.sqlite3")) as database:
        database.executescript((Path(__file__).parent / "logbook-1.sql").read_text())
    rig.start()
    rig.start()
    rig.work(Job(box_id="offered", pallet_id="second", sequence=1))
    assert rig.arm.ran == [Stage.RETREAT, Stage.LOCATE]
    assert rig.told == [("offered", Outcome.PLACED)]


def test_the_logbook_syncs_each_entry_only_with_wait_for_disk(tmp_path):
    entry = None
    for wait, job in [(True, JOB), (False, NEXT), (True, ANEW)]:
        with closing(Logbook(tmp_path, wait_for_disk=wait)) as logbook:
            assert logbook.entry == entry
            logbook.write(entry := Entry(job, Whereabouts.RELEASED))
            (level,) = logbook._database.execute("PRAGMA synchronous").fetchone()
            assert level == (3 if wait else 1)  # EXTRA, NORMAL
            with pytest.raises(InputError, match="another arm_node"):
                Logbook(tmp_path)


def test_a_logbook_in_use_newer_or_damaged_is_refused(rig, tmp_path):
    rig.start()
    with pytest.raises(InputError, match="another arm_node"):
        Logbook(tmp_path)
    rig.logbook.close()
    database = sqlite3.connect(tmp_path / "arm.sqlite3")
    database.execute("PRAGMA user_version = 99")
    database.close()
    with pytest.raises(InputError, match="version 99"):
        Logbook(tmp_path)
    (tmp_path / "arm.sqlite3").write_bytes(b"garbage" * 100)
    with pytest.raises(InputError, match="not a database"):
        Logbook(tmp_path)
