"""Classes, stops, upright edges and overhang, on pallets that are loaded or measured."""

import pytest
from cell_driver import Driver, carton, lying, off_by

from palletizer_ros.cell.answers import Outcome
from palletizer_ros.cell.measuring import Measurement
from palletizer_ros.model import InputError, Rules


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
