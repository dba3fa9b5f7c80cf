"""The next decision is made while a placement is outstanding, and is the same as if it were not."""

from dataclasses import replace
from random import Random

import pytest
from cell_driver import Driver, carton, off_by

from palletizer_ros.cell.answers import Outcome
from palletizer_ros.checking import check_stack
from palletizer_ros.model import Arm, Options, Pallet, Placement, Rules
from palletizer_ros.planning import Put

SIZES = [(400, 300, 200), (300, 200, 200), (400, 200, 150), (250, 250, 150)]


def decide_ahead(cell):
    question = cell.lookahead.question()
    cell.lookahead.record(question, question.decide())
    return cell.lookahead.expected()


def borne_out(cell):
    question = cell.dispatcher.question()
    foreseen = question and cell.lookahead.answer_to(question)
    return foreseen and question.borne_out(foreseen)


@pytest.fixture
def cell(tmp_path):
    with Driver(tmp_path, Options(effort=0, preview=2, open_pallets=2)) as cell:
        cell.add([carton("a"), carton("b")])
        cell.settle()
        yield cell


def test_what_is_expected_is_what_comes_and_nothing_is_journalled_for_it(cell):
    before = cell.snapshot()
    expected = decide_ahead(cell)
    assert (expected.box_id, expected.decision, cell.snapshot()) == ("b", 0, before)
    cell.confirm("a", Outcome.PLACED)
    assert cell.lookahead.expected() is None
    assert borne_out(cell).placement == expected.placement
    offer = cell.settle()
    assert offer == replace(expected, stamp=offer.stamp, decision=offer.decision)


CHANGES = {
    "a box comes into sight": lambda cell: cell.accept(carton("c")),
    "a station is out of service": lambda cell: cell.set_in_service(1, False),
    "a pallet is finished": lambda cell: cell.finish_pallet(0),
    "the order gets a list": lambda cell: cell.open("", [carton("x"), carton("y")]),
    "an option changes": lambda cell: cell.configure(
        replace(cell.ledger.options, seed=1), cell.policy
    ),
}


@pytest.mark.parametrize("change", CHANGES)
def test_a_decision_is_not_used_once_the_question_has_changed(cell, change):
    decide_ahead(cell)
    CHANGES[change](cell)
    cell.confirm("a", Outcome.PLACED)
    assert cell.dispatcher.question()
    assert not borne_out(cell)


@pytest.mark.parametrize("outcome", [Outcome.RETURNED, Outcome.UNREACHABLE, Outcome.LOST])
def test_only_a_placed_box_bears_it_out(cell, outcome):
    decide_ahead(cell)
    cell.confirm("a", outcome)
    assert not borne_out(cell)
    assert cell.lookahead.expected() is None


def test_the_expectation_stands_only_while_it_could_come_true(cell):
    expected = decide_ahead(cell)
    cell.accept(carton("c"))
    assert cell.lookahead.expected() == expected
    cell.remove("c")
    cell.set_paused(True)
    assert (cell.lookahead.question(), cell.lookahead.expected()) == (None, None)
    cell.set_paused(False)
    assert cell.lookahead.expected().placement == expected.placement
    cell.confirm("a", Outcome.RETURNED)
    cell.settle()
    assert cell.lookahead.expected().placement == expected.placement
    cell.accept(carton("d"))
    cell.remove("b")
    assert cell.lookahead.expected() is None


@pytest.mark.parametrize(
    ("length", "drift", "x"),
    [
        (1200, 0, 410),
        (1200, -2, 410),
        (1200, 2, 412),
        (812, 2, 412),
        (811, 2, None),
        (900, 6, None),
    ],
)
def test_a_box_keeps_its_gap_to_one_that_was_measured_off_target(tmp_path, length, drift, x):
    rules = Rules(gap=10, cog_zone=1)
    with Driver(tmp_path, pallet=Pallet(length=length), rules=rules) as cell:
        first = cell.send_to(carton("a", length=390), (10, 0, 0)).placement
        cell.accept(second := carton("b"))
        beside = Placement(box=second.box, position=(410, 0, 0), size=second.box.size)
        cell.lookahead.record(cell.lookahead.question(), Put(station=0, placement=beside))
        cell.confirm("a", Outcome.PLACED, off_by(first, dx=drift))
        decision = borne_out(cell)
        assert (decision.placement.position[0] if decision else None) == x


def shift(folder, *, looks_ahead):
    """A camera errs by up to 2 mm. Without looking ahead, the planner is restarted at each box."""
    random, rules = Random(1), Rules(gap=10, size_tolerance=3, max_acceleration=0.5)
    arm = Arm(gripper_length=300, gripper_width=200)

    def opened():
        return Driver(folder, Options(effort=0, buffer=2, preview=3), rules=rules, arm=arm)

    cell, offers, used = opened(), [], 0
    cell.add([carton(f"b{n}", *random.choice(SIZES)) for n in range(24)])
    while offer := cell.settle():
        offers.append(offer.placement)
        stack = cell.first.palletizer.stack
        stack = replace(stack, placements=(*stack.placements, offer.placement))
        assert check_stack(stack, rules, arm=arm, start=offer.sequence) == []
        if looks_ahead and cell.lookahead.question():
            decide_ahead(cell)
        error = (random.randint(-2, 2), random.randint(-2, 2))
        cell.confirm(offer.box_id, Outcome.PLACED, off_by(offer.placement, *error))
        if decision := borne_out(cell):
            cell.resolve(cell.dispatcher.question(), decision)
            used += 1
        if not looks_ahead:
            cell.close()
            cell = opened()
    cell.close()
    return offers, used


def test_with_a_camera_most_decisions_are_used_and_a_restart_changes_none(tmp_path):
    offers, used = shift(tmp_path / "ahead", looks_ahead=True)
    assert len(offers) == 24
    assert used > 12
    assert shift(tmp_path / "restarted", looks_ahead=False) == (offers, 0)
