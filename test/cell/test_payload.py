"""The cell never offers the arm a box that it may not lift."""

from cell_driver import Driver, carton

from palletizer_ros.cell.answers import Result
from palletizer_ros.model import Arm

ARM = Arm(max_payload=10)
REASON = "max_payload: it weighs 12 kg, and the arm may lift 10 kg"


def test_a_heavy_box_is_refused_as_it_comes(tmp_path):
    with Driver(tmp_path, arm=ARM) as cell:
        answer = cell.hand_over(carton("heavy", weight=12))
        assert (answer.result, answer.reason) == (Result.NEVER_FITS, REASON)
        assert cell.offers == []


def test_a_box_that_waited_when_the_payload_was_lowered_is_rejected_and_costs_no_pallet(tmp_path):
    with Driver(tmp_path) as cell:
        cell.stack(carton("down", weight=12))
        cell.accept(carton("heavy", weight=12))
        cell.accept(carton("light"))
    with Driver(tmp_path, arm=ARM) as cell:
        cell.work_off()
        assert cell.rejections == [("heavy", REASON)]
        assert cell.loads() == [["down", "light"]]
