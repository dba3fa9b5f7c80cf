"""Pallets that arrive with a load which breaks the rules."""

import pytest
from cell_driver import Driver, carton, lying, off_by

from palletizer_ros.cell.answers import Outcome, Result
from palletizer_ros.cell.policy import Policy
from palletizer_ros.checking import check_plan, check_stack
from palletizer_ros.checking.layout import Layout
from palletizer_ros.files import read_plan
from palletizer_ros.model import Pallet, Rules

PALLET = Pallet(height=600)
BASE = lying(carton("base", max_load=20), 0, 0, 0)


@pytest.mark.parametrize(
    ("load", "rule"),
    [
        ([lying(carton("odd"), -8, 0, 0)], "bounds"),
        ([lying(carton("odd"), 808, 508, 0), lying(carton("on"), 800, 500, 200)], "bounds"),
        ([BASE, lying(carton("odd", height=450), 0, 0, 200)], "bounds"),
        ([BASE, lying(carton("odd"), 140, 0, 200)], "min_support"),
        ([BASE, lying(carton("odd", weight=30), 0, 0, 200)], "max_load"),
        (
            [
                BASE,
                lying(carton("odd"), 220, 0, 200),
                lying(carton("on", 150, weight=9), 220, 0, 400),
            ],
            "equilibrium",
        ),
    ],
)
def test_it_is_taken_with_a_warning_and_built_on_only_where_that_is_safe(tmp_path, load, rule):
    settings = {"pallet": PALLET, "policy": Policy(plan_dir=str(tmp_path))}
    with Driver(tmp_path, **settings) as cell:
        warning = cell.change_pallet("loaded", load)
        assert warning.startswith("odd ") and f"({rule})" in warning
        assert cell.change_pallet("loaded", load) == warning
    with Driver(tmp_path, **settings) as cell:
        assert cell.warnings == [warning]
        while offer := cell.hand_over(carton(f"new-{len(cell.first.load)}", 300, 200)).offer:
            cell.confirm(offer.box_id, Outcome.PLACED, off_by(offer.placement, dx=1))
        stack = cell.first.palletizer.stack
        cell.remove(stack.placements[-1].box.id)
        cell.change_pallet()
        assert cell.warnings == []

    assert [each.position for each in stack.placements[: len(load)]] == [m.corner for _, m in load]
    assert len(stack.placements) > 20
    assert {fault.box_id for fault in check_stack(stack, Rules())} == {"odd"}
    seats = Layout(stack.placements, 5).seats[len(load) :]
    assert not {"odd", "on"} & {stack.placements[i].box.id for each in seats for i, _ in each}
    saved = {fault.rule for fault in check_plan(read_plan(tmp_path / "000002-loaded.json"))}
    assert saved == {rule} - {"min_support"}


def test_an_unsafe_box_can_be_taken_off_and_its_place_is_used_again(tmp_path):
    with Driver(tmp_path, pallet=Pallet(length=400, width=300)) as cell:
        cell.change_pallet("", [lying(carton("odd"), 8, 0, 0)])
        assert "break a rule may carry nothing" in cell.hand_over(carton("a")).reason
        cell.remove("odd")
        assert (cell.hand_over(carton("a")).result, cell.warnings) == (Result.PLACED, [])


def test_a_load_that_is_too_heavy_is_taken_and_leaves_the_pallet_full(tmp_path):
    with Driver(tmp_path, pallet=Pallet(max_weight=7)) as cell:
        load = [lying(carton(str(x)), x, 250, 0) for x in (0, 400, 800)]
        assert "(max_weight)" in cell.change_pallet("", load)
        cell.remove("0")
        assert cell.hand_over(carton("a")).result is Result.PALLET_FULL
