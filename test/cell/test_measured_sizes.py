"""Boxes whose given sizes are a little wrong, held against their true ones."""

from dataclasses import replace
from random import Random

import pytest
from cell_driver import Driver, carton, lying

from palletizer_ros.cell.answers import Outcome, Result
from palletizer_ros.cell.measuring import Measurement
from palletizer_ros.cell.policy import Policy
from palletizer_ros.checking import check_plan
from palletizer_ros.files import read_plan
from palletizer_ros.model import Arm, InputError, Pallet, Rules

LINE = Rules(gap=10, size_tolerance=3)
SCANNER = 2  # mm


def send_to(cell, arrival, position, size=(400, 300, 200)):
    return cell.send_to(arrival, position, size)


def column(cell, *heights):
    for layer, height in enumerate(heights):
        send_to(cell, carton(f"c{layer}", height=height), (400, 250, 200 * layer))
        cell.confirm(f"c{layer}", Outcome.PLACED)


def seen_at(*centre):
    return lambda offer: Measurement(centre=centre, size=offer.placement.box.size)


def overlap(one, other):
    spans = zip(one.centre[:2], other.centre[:2], one.size, other.size, strict=False)
    return all(abs(a - b) < (edge + other_edge) / 2 for a, b, edge, other_edge in spans)


@pytest.mark.parametrize("has_camera", [False, True])
@pytest.mark.parametrize("scanner", [0, SCANNER])
def test_only_the_scanners_error_is_left_at_the_tool(tmp_path, scanner, has_camera):
    random, built, by_the_plan = Random(1), [], []
    with Driver(tmp_path, rules=LINE) as cell:
        for number in range(36):
            height = 290 + random.uniform(-1, 1)
            given = height + random.uniform(-scanner, scanner)
            offer = cell.hand_over(carton(f"b{number}", 350, 240, given, sku="tea")).offer
            target = offer.placement
            base = max((top for other, top in built if overlap(other, target)), default=0)
            built.append((target, base + height))

            boxes_off = 1.5 if has_camera else 1 + round(base / 290)
            assert abs(offer.underside + given - (base + height)) <= boxes_off * scanner + 0.01
            by_the_plan.append(abs(target.top - (base + height)))

            seen = Measurement(centre=(*target.centre[:2], base + height / 2), size=target.own_size)
            measure = (lambda _, seen=seen: seen) if has_camera else None
            assert not cell.confirm(offer.box_id, Outcome.PLACED, measure)
    assert max(by_the_plan) > 1  # so the planned heights would not have done


def test_a_measured_height_replaces_the_sum_and_outlives_a_restart(tmp_path):
    with Driver(tmp_path, rules=LINE) as cell:
        column(cell, 203, 203, 203, 203, 203)
        assert send_to(cell, carton("a", height=198), (400, 250, 1000)).underside == 1015
        # 27 mm above the plan, and 12 mm above the sum: five boxes can be that wrong.
        assert cell.confirm("a", Outcome.PLACED, seen_at(600, 400, 1027 + 99)) == ""
        before = cell.snapshot()
    with Driver(tmp_path, rules=LINE) as cell:
        assert cell.snapshot() == before
        assert send_to(cell, carton("b"), (400, 250, 1200)).underside == 1027 + 198
        with pytest.raises(InputError, match="floats 20 mm"):  # but one box cannot
            cell.confirm("b", Outcome.PLACED, seen_at(600, 400, 1245 + 100))
        cell.confirm("b", Outcome.LOST)
        cell.remove("a")
        assert send_to(cell, carton("c"), (400, 250, 1000)).underside == 1015


def test_exact_sizes_are_summed_with_their_fractions_whatever_a_camera_says(tmp_path):
    with Driver(tmp_path) as cell:
        column(cell, 199.25)
        assert send_to(cell, carton("a"), (400, 250, 200)).underside == 199.25
        cell.confirm("a", Outcome.PLACED, seen_at(600, 400, 304))
        assert send_to(cell, carton("b"), (400, 250, 400)).underside == 399.25


def test_a_box_that_was_turned_keeps_its_planned_size(tmp_path):
    with Driver(tmp_path, rules=LINE) as cell:
        send_to(cell, carton("a", 402, 297, 201), (400, 250, 0))
        turned = Measurement(centre=(600, 400, 100), size=(297, 402, 201))
        assert "turned" in cell.confirm("a", Outcome.PLACED, lambda _: turned)
        assert cell.first.load[0].placement.size == (300, 400, 200)


def test_the_gripper_clears_a_neighbour_that_is_taller_than_planned(tmp_path):
    with Driver(tmp_path, rules=LINE, arm=Arm(gripper_length=300, gripper_width=200)) as cell:
        column(cell, 203)
        small = carton("small", 100, 100, 198)
        assert send_to(cell, small, (810, 250, 0), (100, 100, 200)).underside == 5
        cell.confirm("small", Outcome.PLACED)
        assert cell.first.load[-1].base.height == 0


@pytest.mark.parametrize("tolerance", [0, 1, 5])
def test_a_restart_with_another_tolerance_keeps_the_pallet(tmp_path, tolerance):
    policy = Policy(plan_dir=str(tmp_path / "plans"))
    with Driver(tmp_path, rules=replace(LINE, max_rise=700), policy=policy) as cell:
        column(cell, 203, 197)
        send_to(cell, carton("a", 403, 297, 202), (400, 250, 400))
    with Driver(tmp_path, rules=Rules(size_tolerance=tolerance), policy=policy) as cell:
        cell.confirm("a", Outcome.PLACED, seen_at(602, 400, 501))
        cell.stack(carton("b"))
        cell.change_pallet()
    plan = read_plan(next((tmp_path / "plans").iterdir()))
    placed = plan.stacks[0].placements[2]
    assert (placed.box.size, placed.size) == ((403, 297, 202), (400, 300, 200))
    assert (plan.rules.size_tolerance, check_plan(plan)) == (max(3, tolerance), [])


def test_a_box_that_is_measured_again_is_the_same_box(tmp_path):
    with Driver(tmp_path, rules=LINE) as cell:
        first = cell.hand_over(carton("a", 403))
        assert cell.hand_over(carton("a", 397, 302)) == first
        assert cell.hand_over(carton("a", 396)).result is Result.INVALID


def test_a_box_that_contradicts_its_sku_is_warned_of_while_it_is_there(tmp_path):
    with Driver(tmp_path, rules=LINE) as cell:
        cell.stack(carton("a", sku="tea"))
        cell.stack(carton("b", 402, sku="tea"))
        assert cell.warnings == []
        assert cell.hand_over(carton("odd", 430, sku="tea")).offer.placement.size[2] == 200
        (warning,) = cell.warnings
        assert "'odd'" in warning and "'tea'" in warning
        cell.confirm("odd", Outcome.PLACED)
    with Driver(tmp_path, rules=LINE) as cell:
        assert cell.warnings == [warning]
        cell.remove("odd")
        assert cell.warnings == []


def test_a_load_of_measured_boxes_is_level_and_is_built_on_where_it_really_ends(tmp_path):
    load = [
        lying(carton(f"{side}{layer}", height=height), x, 250, height * layer)
        for side, x, height in (("low", 195, 198), ("high", 605, 202))
        for layer in range(3)
    ]
    load.append(lying(carton("bridge"), 400, 250, 606))
    with Driver(tmp_path, rules=replace(LINE, max_rise=100)) as cell:
        assert cell.change_pallet("next", load) == ""
        assert cell.first.deck.rules.max_rise == 0
        assert (cell.first.palletizer.stack.height, cell.first.relief.height) == (800, 806)


def test_a_real_height_is_not_taken_for_another_pallets(tmp_path):
    with Driver(tmp_path, rules=LINE, pallet=Pallet(height=500)) as cell:
        column(cell, 203)
        cell.change_pallet()
        assert send_to(cell, carton("a"), (400, 250, 0)).underside == 0
