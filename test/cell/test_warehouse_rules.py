"""Classes, stops, upright edges and overhang, on pallets that are loaded or measured."""

import pytest
from cell_driver import Driver, carton, lying, off_by

from palletizer_ros.cell.answers import Outcome
from palletizer_ros.cell.database import JournalError
from palletizer_ros.cell.measuring import Measurement
from palletizer_ros.cell.policy import Policy
from palletizer_ros.checking import check_plan
from palletizer_ros.files import read_plan
from palletizer_ros.model import InputError, Rules

OVERHANG = Rules(deck_overhang=20, cog_zone=1)


@pytest.mark.parametrize(
    ("lower", "upper", "rule", "unsafe"),
    [
        ({"stack_class": 0}, {"stack_class": 1}, "stack_class", True),
        ({"stop": 0}, {"stop": 1}, "stop", False),
    ],
)
def test_a_load_in_the_wrong_order_is_taken_with_a_warning(tmp_path, lower, upper, rule, unsafe):
    load = [lying(carton("low", **lower), 400, 250, 0), lying(carton("up", **upper), 400, 250, 200)]
    with Driver(tmp_path) as cell:
        assert f"({rule})" in cell.change_pallet("", load)
    with Driver(tmp_path) as cell:
        assert cell.first.boxes == [arrival.box for arrival, _ in load]
        assert cell.first.load[1].unsafe == unsafe


def test_a_load_on_an_edge_that_must_not_point_up_is_taken_with_a_warning(tmp_path):
    on_end = Measurement(centre=(600, 400, 200), size=(200, 300, 400))
    with Driver(tmp_path, rules=Rules(tipping=True)) as cell:
        assert "(upright_edges)" in cell.change_pallet(
            "", [(carton("a", upright_edges="wh"), on_end)]
        )
        assert cell.change_pallet("", [(carton("b", upright_edges="l"), on_end)]) == ""


def test_a_box_that_came_to_rest_over_an_earlier_stop_is_refused(tmp_path):
    load = [lying(carton("early", stop=0), 200, 250, 0), lying(carton("late", stop=1), 600, 250, 0)]
    with Driver(tmp_path) as cell:
        cell.change_pallet("", load)
        target = cell.send_to(carton("a", stop=1), (600, 250, 200)).placement
        with pytest.raises(InputError, match=r"\(stop\)"):
            cell.confirm("a", Outcome.PLACED, off_by(target, dx=-20))
        cell.confirm("a", Outcome.PLACED, off_by(target, dx=-3))
        assert cell.first.load[-1].placement == target


def test_boxes_may_hang_over_the_deck_as_far_as_is_set(tmp_path):
    policy = Policy(plan_dir=str(tmp_path))
    with Driver(tmp_path, rules=OVERHANG, policy=policy) as cell:
        assert "(deck_overhang)" in cell.change_pallet("", [lying(carton("far"), -40, 0, 0)])
        load = [lying(carton("a"), -23, -10, 0), lying(carton("b"), 815, 520, 0)]
        assert cell.change_pallet("loaded", load) == ""
        target = cell.send_to(carton("c"), (400, -20, 0)).placement
        with pytest.raises(InputError, match="deck_overhang"):
            cell.confirm("c", Outcome.PLACED, off_by(target, dy=-9))
        cell.confirm("c", Outcome.PLACED, off_by(target, dx=4, dy=-2))
    with pytest.raises(JournalError, match="deck_overhang of 20 mm"):
        Driver(tmp_path)
    with Driver(tmp_path, rules=Rules(deck_overhang=30), policy=policy) as cell:
        cell.change_pallet()
    plan = read_plan(tmp_path / "000003-loaded.json")
    positions = [each.position for each in plan.stacks[0].placements]
    assert positions == [(-20, -10, 0), (815, 520, 0), (404, -20, 0)]
    assert (plan.rules.deck_overhang, check_plan(plan)) == (30, [])
