from dataclasses import replace
from functools import cache
from random import Random

import pytest

from palletizer_ros import Arm, Box, InputError, Options, Pallet, Rules, plan
from palletizer_ros.checking import check_plan
from palletizer_ros.generated import as_measured, generate

LIVE = Options(mode="online", effort=0.03, buffer=3)
BOXES = generate("crates", 3, 30)


@cache
def planned(pallet=Pallet(), rules=Rules(), arm=Arm()):
    return plan(BOXES, pallet, rules=rules, arm=arm, options=Options(effort=0.03))


def in_sequence(ahead):
    return [placement.box for _, placement in ahead.sequence]


def places(result):
    return {(p.box.id, index, p.position, p.size) for index, p in result.sequence}


def test_a_manifest_keeps_the_stack_lower():
    told = untold = 0
    for seed in range(3):
        order, options = generate("crates", seed, 16), replace(LIVE, buffer=1)
        listed = [replace(box, id=f"m{box.id}") for box in Random(0).sample(order, 16)]
        told += sum(stack.height for stack in plan(order, options=options, manifest=listed).stacks)
        untold += sum(stack.height for stack in plan(order, options=options).stacks)
    assert told < 0.9 * untold


def test_a_small_box_goes_high_to_leave_the_deck_to_a_large_one_of_the_manifest():
    large = Box(id="first", length=300, width=400, height=200, weight=5)
    small = Box(id="small", length=250, width=250, height=100, weight=1)
    order = [large, small, replace(large, id="last")]
    options = Options(mode="online", preview=1, effort=0.1)
    result = plan(order, Pallet(length=700, width=400), options=options, manifest=order)
    assert [stack.height for stack in result.stacks] == [300]


def test_a_manifest_of_other_boxes_loses_none():
    result = plan(BOXES, options=LIVE, manifest=generate("cartons", 1, 5))
    assert (result.unplaced, check_plan(result)) == ((), [])


def test_a_manifest_needs_boxes_that_come_one_by_one():
    with pytest.raises(InputError, match="online"):
        plan(BOXES, manifest=BOXES)


@pytest.mark.parametrize("effort", [0, 0.03])
@pytest.mark.parametrize("open_pallets", [1, 2])
@pytest.mark.parametrize("pallet", [Pallet(), Pallet(height=500)])
def test_a_plan_is_built_as_it_is_when_its_boxes_come_in_turn(pallet, open_pallets, effort):
    ahead, options = planned(pallet), replace(LIVE, effort=effort, open_pallets=open_pallets)
    assert places(plan(in_sequence(ahead), pallet, options=options, follow=ahead)) == places(ahead)


def test_boxes_that_come_in_quite_another_order_than_their_plans_are_all_placed():
    result = plan(Random(0).sample(BOXES, len(BOXES)), options=LIVE, follow=planned())
    assert (result.unplaced, check_plan(result)) == ((), [])


def test_a_box_that_is_late_within_the_buffer_changes_no_place():
    boxes = in_sequence(planned())
    boxes.insert(5, boxes.pop(3))
    assert places(plan(boxes, options=LIVE, follow=planned())) == places(planned())


@pytest.mark.parametrize("open_pallets", [1, 2])
def test_a_box_that_comes_after_its_pallet_has_left_costs_no_pallet(open_pallets):
    low = Pallet(height=600)
    ahead = planned(low)
    boxes, first = in_sequence(ahead), len(ahead.stacks[0].placements)
    boxes.insert(first + 3, boxes.pop(first - 1))
    options = replace(LIVE, buffer=1, open_pallets=open_pallets)
    assert len(plan(boxes, low, options=options, follow=ahead).stacks) == len(ahead.stacks) == 2


def test_measured_boxes_take_the_places_of_their_catalogue_sizes():
    rules, arm = Rules(gap=10, size_tolerance=3), Arm(gripper_length=300, gripper_width=200)
    ahead = planned(Pallet(), rules, arm)
    boxes = as_measured(in_sequence(ahead), 0, error=1)
    result = plan(boxes, rules=rules, arm=arm, options=LIVE, follow=ahead)
    assert check_plan(result) == []
    assert len(places(result) & places(ahead)) >= 24


@pytest.mark.parametrize("mishap", ["late", "missing", "extra", "another size"])
def test_a_plan_is_repaired_and_every_rule_is_kept(mishap):
    boxes = in_sequence(planned())
    if mishap == "late":
        boxes.insert(15, boxes.pop(2))
    elif mishap == "missing":
        del boxes[2]
    elif mishap == "extra":
        boxes.insert(2, Box(id="extra", length=350, width=250, height=170, weight=4))
    else:
        boxes[2] = replace(boxes[2], height=boxes[2].height + 40)
    result = plan(boxes, options=replace(LIVE, effort=0.1), follow=planned())
    assert (result.unplaced, check_plan(result)) == ((), [])
    (stack,) = result.stacks
    assert stack.height < 1.3 * planned().stacks[0].height
