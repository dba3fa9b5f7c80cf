import math

import pytest

from palletizer_ros.model import (
    Arm,
    Box,
    InputError,
    Options,
    Pallet,
    Placement,
    Plan,
    Rules,
    Stack,
    Unplaced,
    settings_of,
)


def box(**changes):
    return Box(**{"id": "a", "length": 400, "width": 300, "height": 200, **changes})


def test_a_box_rounds_up_and_a_pallet_down_but_not_for_float_noise():
    assert box(length=(0.1 + 0.2) * 1000, width=200.2, height=0.0001).size == (300, 201, 1)
    assert Pallet(length=1199.9, width=799.99999999).size == (1199, 800, 1800)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"length": 0}, "length must be above 0"),
        ({"width": -3}, "width must be above 0"),
        ({"height": math.nan}, "height must be a finite"),
        ({"length": 10**400}, "length must be a finite"),
        ({"length": 400_000}, "at most 100000 mm"),
        ({"length": "400"}, "must be a number"),
        ({"weight": -1}, "weight must be 0 kg or more"),
        ({"max_load": math.inf}, "max_load must be a finite"),
        ({"id": ""}, "id must not be empty"),
        ({"sku": "x" * 129}, "the limit is 128"),
        ({"upright": "no"}, "true or false"),
    ],
)
def test_a_bad_box_names_the_cause(changes, cause):
    with pytest.raises(InputError, match=cause):
        box(**changes)


def test_a_fragile_or_unstackable_box_carries_nothing():
    assert box(fragile=True, max_load=80) == box(stackable=False) == box(max_load=0)


def test_orientations_respect_tipping_and_upright():
    assert box().orientations(tipping=False) == ((400, 300, 200), (300, 400, 200))
    assert len(box().orientations(tipping=True)) == 6
    assert len(box(upright=True).orientations(tipping=True)) == 2


def test_a_pallet_is_a_preset_or_three_sizes():
    assert Pallet.parse(" Paper ").max_weight == 800
    assert Pallet.parse("1000X900x1500.7").size == (1000, 900, 1500)
    with pytest.raises(InputError, match="LxWxH in mm or one of euro"):
        Pallet.parse("1200x800")


@pytest.mark.parametrize("group", [Pallet, Rules, Options, Arm])
def test_every_setting_refuses_a_value_out_of_its_range(group):
    for entry in settings_of(group):
        wrong = entry.high + 1 if entry.high is not None else 17
        with pytest.raises(InputError, match=entry.name):
            group(**{entry.field: wrong})


def test_a_gripper_needs_both_sides_in_order():
    with pytest.raises(InputError, match="set together"):
        Arm(gripper_length=200)
    with pytest.raises(InputError, match="swap"):
        Arm(gripper_length=100, gripper_width=200)


def test_a_placement_keeps_the_size_of_its_box():
    with pytest.raises(InputError, match="no way to lay"):
        Placement(box=box(), position=(0, 0, 0), size=(400, 300, 201))


def test_the_figures_of_a_stack():
    only = Placement(box=box(weight=25), position=(0, 0, 0), size=(400, 300, 200))
    stack = Stack(pallet=Pallet(), placements=(only,))
    assert (stack.height, stack.weight, stack.compactness, stack.density) == (200, 25, 1, 0.125)
    assert stack.fill == pytest.approx(0.125 / 9)
    assert stack.centre_of_gravity == (400, 275, 50)


def test_a_plan_holds_each_id_once():
    with pytest.raises(InputError, match="more than once: 'a'"):
        Plan(pallet=Pallet(), rules=Rules(), unplaced=(Unplaced(box=box(), reason="why"),) * 2)
