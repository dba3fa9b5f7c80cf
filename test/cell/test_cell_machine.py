"""Anything may happen to the cell, in any order. The checker and a plain model judge it."""

import os
import shutil
import tempfile
from dataclasses import replace
from pathlib import Path

from cell_driver import Driver, carton, lying, off_by
from hypothesis import HealthCheck, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, precondition, rule

from palletizer_ros.cell.answers import Outcome, Result
from palletizer_ros.cell.policy import Policy
from palletizer_ros.checking import check_plan, check_stack
from palletizer_ros.files import read_plan
from palletizer_ros.model import InputError, Options, Pallet, Rules

EDGES = st.sampled_from([150, 200, 290, 300, 410, 620])
CARTONS = st.builds(
    carton,
    st.integers(0, 60).map(str),
    EDGES,
    EDGES,
    st.sampled_from([100, 103, 200]),
    st.sampled_from([0, 2, 15]),
    max_load=st.sampled_from([None, 0, 20]),
)
OFFSETS = st.sampled_from([0, 0, 1, -2, 4, -8, 60])


class CellMachine(RuleBasedStateMachine):
    @initialize(
        gap=st.sampled_from([0, 10]),
        acceleration=st.sampled_from([0, 0.5]),
        buffer=st.sampled_from([1, 3]),
    )
    def open(self, gap, acceleration, buffer):
        self.folder = Path(tempfile.mkdtemp())
        self.settings = {
            "pallet": Pallet(length=600, width=500, height=500, weight=10),
            "rules": Rules(gap=gap, max_acceleration=acceleration),
            "options": Options(effort=0, buffer=buffer),
            "policy": Policy(plan_dir=str(self.folder / "plans")),
        }
        self.cell = Driver(self.folder, **self.settings)
        self.waiting, self.load, self.shipped = [], [], []  # the model: ids alone
        self.asked = None

    def teardown(self):
        if not hasattr(self, "cell"):
            return
        self.cell.close()
        plans = [read_plan(path) for path in sorted(self.folder.glob("plans/*"))]
        shutil.rmtree(self.folder)
        assert [[p.box.id for p in plan.stacks[0].placements] for plan in plans] == self.shipped
        assert [fault for plan in plans for fault in check_plan(plan)] == []

    def attempt(self, act, *arguments, **keywords):
        """Whether the cell agreed. If not, it gave a reason and changed nothing."""
        before = self.cell.snapshot()
        try:
            act(*arguments, **keywords)
        except InputError as error:
            assert str(error)
            assert self.cell.snapshot() == before
            return False
        return True

    def known(self):
        return {*self.waiting, *self.load, *(box_id for load in self.shipped for box_id in load)}

    @rule(arrivals=st.lists(CARTONS, min_size=1, max_size=5))
    def boxes_arrive(self, arrivals):
        for arrival in arrivals:
            box = arrival.box
            good = box.id not in self.known() and max(box.size) <= 600
            assert self.attempt(self.cell.accept, arrival) == good
            self.waiting += [box.id] * good

    @rule(arrival=CARTONS)
    def box_is_handed_over(self, arrival):
        self.cell.settle()
        before, new = self.cell.snapshot(), arrival.box.id not in self.known()
        answer = self.cell.hand_over(arrival)
        if new and answer.result is Result.PLACED:
            assert not self.waiting
            self.waiting.append(arrival.box.id)
        else:
            deck, load, waiting, status, planner = before
            if answer.result is Result.PALLET_FULL:
                status = replace(status, blocked=answer.reason)
            assert self.cell.snapshot() == (deck, load, waiting, status, planner)
        assert self.cell.hand_over(arrival) == answer
        assert bool(answer.reason) == (answer.result is not Result.PLACED)

    @rule()
    def a_slow_decision_begins_or_ends(self):
        if self.asked:
            self.cell.resolve(self.asked, self.asked.decide())
        self.asked = self.cell.question()

    @precondition(lambda self: self.waiting)
    @rule(errors=st.lists(st.tuples(OFFSETS, OFFSETS), min_size=1, max_size=4))
    def arm_places(self, errors):
        for dx, dy in errors:
            if not (offer := self.cell.settle()):
                return
            target = offer.placement
            assert offer.box_id in self.waiting[: self.settings["options"].buffer]
            taken = self.attempt(
                self.cell.confirm, offer.box_id, Outcome.PLACED, off_by(target, dx, dy)
            )
            assert taken or max(abs(dx), abs(dy)) > 5
            if taken:
                self.waiting.remove(offer.box_id)
                self.load.append(offer.box_id)
                x, y, _ = self.cell.ledger.load[-1].placement.position
                assert abs(target.position[0] + dx - x) <= 5 >= abs(target.position[1] + dy - y)
                before = self.cell.snapshot()
                self.cell.confirm(offer.box_id, Outcome.PLACED)
                assert self.cell.snapshot() == before

    @precondition(lambda self: self.cell.ledger.status.outstanding)
    @rule(outcome=st.sampled_from([Outcome.RETURNED, Outcome.LOST, Outcome.UNREACHABLE]))
    def arm_fails(self, outcome):
        offer = self.cell.ledger.status.outstanding
        self.cell.confirm(offer.box_id, outcome, decision=offer.decision)
        self.cell.confirm(offer.box_id, outcome)
        if outcome is Outcome.LOST:
            self.waiting.remove(offer.box_id)
        elif outcome is Outcome.UNREACHABLE and (following := self.cell.settle()):
            assert following.placement != offer.placement
            if offer.box_id not in self.cell.ledger.waiting:
                return
            before = self.cell.snapshot()
            self.cell.confirm(offer.box_id, outcome, decision=offer.decision)
            assert self.cell.snapshot() == before

    @precondition(lambda self: self.load or self.waiting)
    @rule(index=st.integers(0, 20), withdraw=st.booleans())
    def operator_takes_a_box(self, index, withdraw):
        everything = self.load + self.waiting
        box_id = everything[index % len(everything)]
        if self.attempt(self.cell.remove, box_id, withdraw=withdraw):
            (self.load if box_id in self.load else self.waiting).remove(box_id)

    @precondition(lambda self: self.load)
    @rule(withdraw=st.booleans(), keep=st.integers(0, 3))
    def pallet_changes(self, withdraw, keep):
        """The next one carries copies of the first few boxes."""
        load = []
        for placement in self.cell.ledger.palletizer.placements[:keep]:
            name = f"copy-{len(self.shipped)}-{len(load)}"
            load.append(lying(carton(name, *placement.size, weight=0), *placement.position))
        if self.attempt(self.cell.change_pallet, "", load, withdraw=withdraw):
            self.shipped.append(self.load)
            self.load = [arrival.box.id for arrival, _ in load]

    @rule()
    def restart(self):
        before, question = self.cell.snapshot(), self.cell.question()
        self.cell.close()
        self.cell, self.asked = Driver(self.folder, **self.settings), None
        assert self.cell.snapshot()[1:] == before[1:]
        if question:
            assert self.cell.question().decide() == question.decide()

    @invariant()
    def nothing_is_lost_and_the_stack_keeps_the_rules(self):
        ledger = self.cell.ledger
        while self.cell.rejections:
            self.waiting.remove(self.cell.rejections.pop()[0])
        assert list(ledger.waiting) == self.waiting
        stack = ledger.palletizer.stack
        assert [placement.box.id for placement in stack.placements] == self.load
        assert check_stack(stack, ledger.deck.rules) == []
        if offer := ledger.status.outstanding:
            loaded = replace(stack, placements=(*stack.placements, offer.placement))
            assert check_stack(loaded, self.settings["rules"], start=len(self.load)) == []


TestCell = CellMachine.TestCase
TestCell.settings = settings(
    max_examples=int(os.environ.get("PALLETIZER_EXAMPLES", 30)),
    stateful_step_count=40,
    deadline=None,
    derandomize=True,
    database=None,
    suppress_health_check=list(HealthCheck),
)
