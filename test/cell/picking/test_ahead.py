"""Planning ahead, against an arm whose motions run on. A target is its box's name."""

from contextlib import closing
from threading import Event

import pytest

from palletizer_ros.cell.picking import (
    Ahead,
    Job,
    Logbook,
    NoPathError,
    Outcome,
    Picker,
    Stage,
    StageError,
    Supervisor,
)

PATIENCE = 30  # s; only a failing test waits this long


class Arm:
    """`during` gives, for the name of a call, what happens in it."""

    moves_boxes = True

    def __init__(self):
        self.calls, self.during = [], {}
        self.runs_on = False
        self.halted = Event()

    def _call(self, name):
        self.calls.append(name)
        return self.during.pop(name, lambda: True)()

    def plan(self, target, attempt):
        assert not self.runs_on
        self._call(f"plan {target}")

    def plan_ahead(self, target, attempt):
        self._call(f"plan_ahead {target}")
        return target, attempt.number

    def adopt(self, plan, target):
        return self._call(f"adopt {plan[0]}")

    def move(self, stage, cancel):
        self.runs_on = stage in (Stage.APPROACH, Stage.LIFT, Stage.CARRY)
        self._call(stage.value)

    def retreat_into(self, plan, target, cancel):
        self.runs_on = True
        self._call(f"retreat_into {target}")
        assert self.runs_on, "halted in the stack"

    def halt(self):
        self.runs_on = False
        self.halted.set()

    def grip(self):
        return self._call("grip")

    def release(self):
        self._call("release")

    def locate(self, target):
        self._call("locate")


class Rig:
    def __init__(self, logbook, serves=str.__eq__):
        self.arm, self.refusal, self.cancel = Arm(), "", Event()
        self.ahead = Ahead(self.arm, serves, attempts=4)
        picker = Picker(self.arm, logbook, ahead=self.ahead)
        self.supervisor = Supervisor(picker, lambda job, outcome: self.refusal)
        self.ahead.expect("b")
        self.arm.during["release"] = self.until_planned

    def until_planned(self):
        self.ahead._work.result(PATIENCE)

    def work(self, name):
        self.arm.calls.clear()
        job = Job(box_id=name, pallet_id="p", sequence=0)
        return self.supervisor.work(job, name, cancel=self.cancel, on_stage=lambda stage: None)


@pytest.fixture
def logbook(tmp_path):
    with closing(Logbook(tmp_path, wait_for_disk=False)) as logbook:
        yield logbook


@pytest.fixture
def rig(logbook):
    return Rig(logbook)


def fail(error):
    def raising():
        raise error

    return raising


def test_the_arm_runs_on_into_a_plan_that_was_made_while_it_carried(rig):
    rig.arm.during["plan_ahead b"] = fail(NoPathError(Stage.CARRY, "barred"))
    assert not rig.work("a").planned_ahead
    calls = rig.arm.calls
    assert calls.index("grip") < calls.index("plan_ahead b")
    assert (calls[-2:], rig.arm.runs_on) == (["retreat_into b", "locate"], True)
    rig.ahead.expect(None)
    report = rig.work("b")
    assert (report.planned_ahead, report.blended, report.attempts) == (True, True, 2)
    assert rig.arm.calls[:2] == ["adopt b", "approach"]
    assert not rig.arm.halted.is_set()
    assert (rig.supervisor.tally.planned_ahead, rig.supervisor.tally.blended) == (1, 1)


def test_the_plan_that_the_arm_is_on_is_not_replaced_by_a_later_one(logbook):
    rig = Rig(logbook, serves=lambda planned, wanted: planned[0] == wanted[0])
    begun, has_left = Event(), Event()
    rig.arm.during |= {
        "lift": rig.until_planned,
        "carry": lambda: rig.ahead.expect("b, with a new neighbour"),
        "plan_ahead b, with a new neighbour": lambda: begun.set() or has_left.wait(PATIENCE),
        "release": lambda: begun.wait(PATIENCE),
        "locate": has_left.set,
    }
    rig.work("a")
    assert rig.work("b").blended
    assert rig.arm.calls[0] == "adopt b"


@pytest.mark.parametrize("box", ["b", "c"])
def test_a_plan_that_does_not_serve_is_made_again_from_rest(rig, box):
    rig.work("a")
    rig.arm.during["adopt b"] = lambda: False
    report = rig.work(box)
    assert (report.outcome, report.planned_ahead) == (Outcome.PLACED, False)
    assert f"plan {box}" in rig.arm.calls
    assert ("adopt b" in rig.arm.calls) == (box == "b")


def test_the_tool_leaves_the_stack_without_waiting_for_a_plan(rig):
    begun, has_left = Event(), Event()
    rig.arm.during["plan_ahead b"] = lambda: begun.set() or has_left.wait(PATIENCE)
    rig.arm.during |= {"release": lambda: begun.wait(PATIENCE), "locate": has_left.set}
    rig.work("a")
    assert rig.arm.calls[-2:] == ["retreat", "locate"]
    report = rig.work("b")
    assert (report.planned_ahead, report.blended) == (True, False)


@pytest.mark.parametrize(("news", "retreat"), [("c", "retreat_into c"), (None, "retreat")])
def test_the_plan_follows_the_news(rig, news, retreat):
    rig.arm.during |= {"lift": rig.until_planned, "carry": lambda: rig.ahead.expect(news)}
    rig.work("a")
    assert rig.arm.calls[-2] == retreat


@pytest.mark.parametrize("call", ["approach", "lift", "carry", "retreat_into b", "locate"])
@pytest.mark.parametrize("how", ["fails", "is cancelled"])
def test_no_motion_runs_on_after_trouble(rig, call, how):
    rig.arm.during[call] = fail(StageError("broken")) if how == "fails" else rig.cancel.set
    if (call, how) == ("locate", "is cancelled"):
        rig.arm.during[call] = rig.ahead.interrupt
    rig.work("a")
    assert rig.arm.halted.wait(PATIENCE)
    assert not rig.arm.runs_on


def test_a_failed_blend_ends_in_a_plain_retreat(rig):
    rig.arm.during["retreat_into b"] = fail(StageError("broken"))
    assert rig.work("a").reason == ""
    assert rig.arm.calls[-3:] == ["retreat_into b", "retreat", "locate"]
    assert not rig.work("b").planned_ahead


def test_an_interruption_waits_until_the_tool_is_out_of_the_stack(rig):
    rig.arm.during["retreat_into b"] = rig.ahead.interrupt
    rig.work("a")
    assert rig.arm.halted.wait(PATIENCE)
    assert not rig.work("b").planned_ahead


def test_a_refused_confirmation_halts_the_arm_on_its_way_to_the_next_box(rig):
    rig.refusal = "stale"
    assert rig.work("a").outcome is Outcome.STOPPED
    assert "retreat_into b" in rig.arm.calls
    assert (rig.arm.runs_on, rig.ahead.is_pending) == (False, False)


def test_a_bug_on_the_other_thread_is_not_lost(rig):
    rig.arm.during = {"plan_ahead b": fail(ZeroDivisionError())}
    rig.arm.during["release"] = lambda: rig.ahead._work.exception(PATIENCE)
    rig.work("a")
    with pytest.raises(ZeroDivisionError):
        rig.work("b")
