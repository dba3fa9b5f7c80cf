import math
import random

import pytest
from cell_driver import Driver, carton, lying, off_by

from palletizer_ros.cell.answers import Outcome, Result
from palletizer_ros.cell.measuring import Measurement
from palletizer_ros.cell.policy import Policy
from palletizer_ros.cell.records import Arrival
from palletizer_ros.checking import check_plan
from palletizer_ros.files import random_boxes, read_plan
from palletizer_ros.model import InputError, Options, Pallet, Rules


@pytest.fixture
def cell(tmp_path):
    with Driver(tmp_path, rules=Rules(gap=10)) as cell:
        yield cell


def send_to(cell, arrival, *position):
    return cell.send_to(arrival, position).placement


@pytest.mark.parametrize(
    ("error", "recorded"),
    [
        ({"dx": 30, "dy": 40}, (440, 40, 0)),
        ({"dx": -8}, (402, 0, 0)),  # in the gap
        ({"dx": -13}, (400, 0, 0)),  # 3 mm into the neighbour, which real boxes cannot be
        ({"dy": -2, "dz": -1.5, "skew": math.radians(2)}, (410, 0, 0)),  # past the deck's edge
    ],
)
def test_a_measured_pose_is_adopted(cell, error, recorded):
    cell.change_pallet("next", [lying(carton("neighbour"), 0, 0, 0)])
    target = send_to(cell, carton("a"), 410, 0, 0)
    cell.confirm("a", Outcome.PLACED, off_by(target, **error))
    assert cell.first.palletizer.placements[-1].position == recorded


@pytest.mark.parametrize(
    ("position", "error", "rule"),
    [
        ((410, 0, 0), {"dx": -20}, "overlap"),
        ((410, 0, 0), {"dy": -6}, "bounds"),
        ((410, 0, 0), {"dz": 40}, "floating"),
        ((410, 0, 0), {"dz": -40}, "bounds"),
        ((410, 0, 0), {"skew": math.radians(10)}, "angle_tolerance"),
        ((0, 0, 200), {"dx": 150}, "min_support"),
    ],
)
def test_a_measured_pose_that_breaks_a_rule_is_refused_with_it(cell, position, error, rule):
    cell.change_pallet("next", [lying(carton("neighbour"), 0, 0, 0)])
    target = send_to(cell, carton("a"), *position)
    before = cell.snapshot()
    with pytest.raises(InputError, match=rule) as refusal:
        cell.confirm("a", Outcome.PLACED, off_by(target, **error))
    assert rule == "angle_tolerance" or "5 mm does not help (pose_tolerance)" in str(refusal.value)
    assert cell.snapshot() == before


def test_a_box_far_from_its_target_or_turned_is_recorded_with_a_warning(cell):
    near = send_to(cell, carton("near"), 0, 0, 0)
    assert cell.confirm("near", Outcome.PLACED, off_by(near, dx=20)) == ""
    far = send_to(cell, carton("far"), 0, 400, 0)
    warning = cell.confirm("far", Outcome.PLACED, off_by(far, dx=580))
    assert "580 mm from its target" in warning
    assert cell.first.palletizer.placements[-1].position == (580, 400, 0)
    target = send_to(cell, carton("turned"), 100, 400, 0)
    turned = Measurement(centre=target.centre, size=(300, 400, 200))
    assert "but turned" in cell.confirm("turned", Outcome.PLACED, lambda _: turned)
    cell.remove("turned")
    assert cell.warnings == [warning]


@pytest.mark.parametrize("rules", [Rules(), Rules(gap=10, max_acceleration=0.5)])
def test_an_arm_that_is_always_a_little_off_never_stops_the_line(tmp_path, rules):
    chance, policy = random.Random(0), Policy(auto_change_pallet=True, plan_dir=str(tmp_path))
    with Driver(tmp_path, rules=rules, policy=policy) as cell:
        for box in random_boxes(0, 70):
            target = cell.hand_over(Arrival(box=box)).offer.placement
            errors = [chance.uniform(-4, 4) for _ in "xyz"]
            cell.confirm(box.id, Outcome.PLACED, off_by(target, *errors, skew=math.radians(2)))
    assert check_plan(read_plan(tmp_path / "000001-pallet-1.json")) == []


def test_a_load_may_be_listed_in_any_order_and_packed_with_no_gap(cell):
    boxes = [("top", 201, 251, 202), ("left", 0, 250, 0), ("right", 399, 250, 0)]
    load = [lying(carton(name), *corner) for name, *corner in boxes]
    for _ in range(2):
        cell.change_pallet("loaded", load)
    positions = [placement.position for placement in cell.first.palletizer.placements]
    assert positions == [(0, 250, 0), (400, 250, 0), (201, 251, 200)]
    with pytest.raises(InputError, match="another id"):
        cell.change_pallet("loaded")


def test_the_next_pallet_may_have_the_id_that_was_made_up_for_this_one(cell):
    cell.stack(carton("a"))
    cell.change_pallet(cell.first.deck.id)
    assert (cell.first.deck.number, cell.first.load) == (2, [])


@pytest.mark.parametrize(
    ("second", "cause"),
    [
        (lying(carton("b"), 100, 0, 0), "overlap"),
        (lying(carton("b"), 1000, 0, 0), "bounds"),
        (lying(carton("b"), 300, 0, 200), "equilibrium"),
        (lying(carton("b"), 0, 0, 250), "floating"),
        (lying(carton("a"), 500, 0, 0), "own id"),
    ],
)
def test_a_load_that_cannot_be_is_refused(cell, second, cause):
    before = cell.snapshot()
    with pytest.raises(InputError, match=cause):
        cell.change_pallet("next", [lying(carton("a"), 0, 0, 0), second])
    assert cell.snapshot() == before


def test_a_box_comes_off_only_when_nothing_rests_or_is_about_to_rest_on_it(cell):
    cell.change_pallet("next", [lying(carton(str(z)), 400, 250, z) for z in (0, 200)])
    with pytest.raises(InputError, match="200"):
        cell.remove("0")
    send_to(cell, carton("next"), 400, 250, 400)
    with pytest.raises(InputError, match="withdraw"):
        cell.remove("200")
    cell.remove("200", withdraw=True)
    cell.remove("200")
    assert cell.settle().placement.position[2] < 400
    cell.accept(carton("200"))


def test_a_counterweight_stays_on(tmp_path):
    with Driver(tmp_path, rules=Rules(min_support=0.5, max_overhang=0.5)) as cell:
        load = [
            lying(carton("foot"), 200, 250, 0),
            lying(carton("plank", 600, weight=1), 200, 250, 200),
            lying(carton("weight", 200, weight=20), 200, 250, 400),
            lying(carton("tip", 200, weight=10), 600, 250, 400),
        ]
        cell.change_pallet("next", load)
        with pytest.raises(InputError, match="equilibrium"):
            cell.remove("weight")


def test_a_box_that_the_arm_can_put_nowhere_is_rejected_and_the_next_goes_on(tmp_path):
    settings = {"pallet": Pallet(length=400, width=300), "policy": Policy(auto_change_pallet=True)}
    with Driver(tmp_path, **settings) as cell:
        cell.accept(carton("a"))
        cell.accept(carton("b"))
        cell.confirm(cell.settle().box_id, Outcome.UNREACHABLE)
        assert (cell.settle().box_id, cell.first.deck.number) == ("b", 1)
        assert [box_id for box_id, _ in cell.rejections] == ["a"]


def test_a_decision_for_a_pallet_that_has_left_is_not_used(cell):
    cell.stack(carton("base", 1200, 800))
    assert cell.dispatcher.place(carton("a")) is None
    question = cell.dispatcher.question()
    cell.change_pallet()
    cell.resolve(question, question.decide())
    assert cell.hand_over(carton("a")).offer.placement.position[2] == 0


def test_a_box_that_joins_the_buffer_during_a_decision_keeps_the_pallet_open(tmp_path):
    options, policy = Options(effort=0, buffer=2), Policy(auto_change_pallet=True)
    with Driver(tmp_path, options, policy=policy) as cell:
        cell.stack(carton("base", 1200, 800, 1500))
        cell.accept(carton("tall", height=400))
        question = cell.dispatcher.question()
        cell.accept(carton("low"))
        cell.resolve(question, question.decide())
        assert (cell.settle().box_id, cell.first.deck.number) == ("low", 1)
        assert cell.hand_over(carton("tall", height=400)).result is Result.BUSY
