from dataclasses import replace

import pytest
from handmade import LENIENT, plan_of, put, stack_of, tower

from palletizer_ros.checking import check_plan, check_stack
from palletizer_ros.model import Arm, Pallet, Placement, Rules

CUBE = (200, 200, 200)
BASE = put("base", (400, 300, 0), CUBE)


def broken(*placements, rules=LENIENT, pallet=Pallet(), **more):
    faults = check_stack(stack_of(*placements, pallet=pallet), rules, **more)
    return [(fault.box_id, fault.rule) for fault in faults]


def test_an_empty_pallet_and_a_column_are_sound():
    assert broken() == []
    assert broken(*tower(6), rules=Rules()) == []


@pytest.mark.parametrize(
    ("position", "rules"),
    [
        ((1000, 600, 0), []),
        ((1001, 600, 0), ["bounds"]),
        ((0, -1, 0), ["bounds"]),
        ((600, 300, 0), []),
        ((599, 300, 0), ["overlap"]),
        ((400, 300, 199), ["overlap"]),
        ((400, 300, 201), ["floating"]),
        ((0, 0, 500), ["floating"]),
    ],
)
def test_room(position, rules):
    assert broken(BASE, put("new", position, CUBE)) == [("new", rule) for rule in rules]


def test_height_limit():
    assert broken(*tower(7)) == [("t6", "bounds")]


def test_a_box_cannot_be_slid_under_another():
    roof = put("roof", (400, 300, 200), (300, 200, 100))
    assert broken(BASE, roof, put("low", (600, 300, 0), (100, 200, 200))) == [
        ("low", "straight_down")
    ]


@pytest.mark.parametrize(("x", "expected"), [(610, []), (609, [("new", "gap")])])
def test_gap(x, expected):
    assert broken(BASE, put("new", (x, 300, 0), CUBE), rules=replace(LENIENT, gap=10)) == expected


@pytest.mark.parametrize("rule", ["min_support", "max_overhang"])
def test_support_and_overhang_may_reach_their_limits(rule):
    rules = replace(LENIENT, **{rule: getattr(Rules(), rule)})
    assert broken(BASE, put("new", (460, 300, 200), CUBE), rules=rules) == []
    assert broken(BASE, put("new", (461, 300, 200), CUBE), rules=rules) == [("new", rule)]
    assert broken(BASE, put("new", (400, 239, 200), CUBE), rules=rules) == [("new", rule)]


@pytest.mark.parametrize(("height", "expected"), [(195, []), (194, [("lid", "equilibrium")])])
def test_a_slightly_lower_top_still_carries(height, expected):
    lower = put("lower", (600, 300, 0), (200, 200, height))
    assert broken(BASE, lower, put("lid", (400, 300, 200), (400, 200, 100))) == expected


def test_tipping_and_upright():
    def lying(**details):
        box = put("new", (0, 0, 0), (200, 200, 400), **details).box
        return Placement(box=box, position=(0, 0, 0), size=(400, 200, 200))

    tipping = replace(LENIENT, tipping=True)
    assert broken(lying()) == [("new", "tipping")]
    assert broken(lying(), rules=tipping) == []
    assert broken(lying(upright=True), rules=tipping) == [("new", "upright")]


def test_weight_is_laid_at_the_box_that_passes_the_limit():
    assert broken(*tower(5), pallet=Pallet(max_weight=10)) == [("t2", "max_weight")]


def test_the_centre_of_gravity_counts_after_every_box_and_includes_the_pallet():
    left, right = put("left", (0, 300, 0), CUBE, 40), put("right", (1000, 300, 0), CUBE, 40)
    assert broken(left, right, rules=Rules()) == [("left", "cog_zone")]
    assert broken(left, right, rules=Rules(), pallet=Pallet(weight=30)) == []


def test_the_edge_of_a_contact_holds_nothing():
    assert broken(BASE, put("new", (490, 300, 200), CUBE)) == []
    assert broken(BASE, put("new", (491, 300, 200), CUBE)) == [("new", "equilibrium")]


def seesaw():
    plank = put("plank", (400, 300, 200), (340, 200, 50), 1)
    ballast = put("ballast", (400, 300, 250), (100, 200, 100), 10)
    return plank, ballast, put("rider", (640, 300, 250), (100, 200, 100), 5)


def test_a_counterweight_must_be_there_first():
    plank, ballast, rider = seesaw()
    assert broken(BASE, plank, ballast, rider) == []
    assert broken(BASE, plank, rider, ballast) == [("rider", "equilibrium")]


def test_start_judges_the_stack_as_it_then_stands():
    plank, ballast, rider = seesaw()
    assert broken(BASE, plank, rider, ballast, start=3) == []
    assert broken(BASE, plank, rider, put("far", (0, 0, 0), CUBE), start=3) == [
        ("far", "equilibrium")
    ]


def test_crushing_names_the_weak_box_and_its_load():
    weak = put("weak", (500, 300, 0), (200, 200, 300), max_load=10)
    assert broken(weak, *tower(3)[1:]) == []
    [fault] = check_stack(stack_of(weak, *tower(4)[1:]), LENIENT)
    assert str(fault) == "t3 crushes weak, which then carries 15 kg of its 10 kg (max_load)"


def test_a_strong_neighbour_may_take_the_load_only_if_the_levers_allow():
    def under_lid(strong_length):
        strong = put("strong", (0, 0, 0), (strong_length, 200, 200))
        weak = put("weak", (strong_length, 0, 0), (400 - strong_length, 200, 200), max_load=0)
        return broken(strong, weak, put("lid", (0, 0, 200), (400, 200, 100)))

    assert under_lid(210) == []
    assert under_lid(200) == [("lid", "max_load")]


def test_one_fault_is_not_blamed_on_later_boxes():
    placements = [put("off", (550, 300, 200), CUBE), put("sound", (0, 0, 0), CUBE)]
    assert broken(BASE, *placements) == [("off", "equilibrium")]


def test_acceleration_tips_a_tower_where_its_centre_leaves_the_base():
    # Four boxes have their centre 600 mm up and 90 mm inside the inset base: 1.47 m/s².
    assert broken(*tower(4), rules=Rules(max_acceleration=1.47)) == []
    assert broken(*tower(4), rules=Rules(max_acceleration=1.48)) == [("t3", "max_acceleration")]


def test_acceleration_names_the_direction():
    stack = stack_of(BASE, put("new", (480, 300, 200), CUBE))
    [fault] = check_stack(stack, replace(LENIENT, max_acceleration=1.5))
    assert fault.message.endswith("at 1.5 m/s² towards +x")


GRIPPER = Arm(gripper_length=300, gripper_width=100)


@pytest.mark.parametrize(
    ("offset", "rules"), [((0, 0), ["gripper"]), ((50, 0), []), ((51, 0), ["grip_offset"])]
)
def test_the_gripper_clears_taller_boxes_and_covers_its_own(offset, rules):
    low = replace(put("low", (600, 300, 0), (200, 150, 100)), grip_offset=offset)
    assert broken(BASE, low, arm=GRIPPER) == [("low", rule) for rule in rules]


def test_the_gripper_turns_with_the_box_and_passes_over_level_tops():
    assert broken(BASE, put("turned", (600, 300, 0), (150, 200, 100)), arm=GRIPPER) == []
    assert broken(BASE, put("level", (600, 300, 0), CUBE), arm=GRIPPER) == []


@pytest.mark.parametrize(("reach", "rules"), [(500, []), (499, ["reach"])])
def test_a_plan_is_held_to_its_arm(reach, rules):
    arm = Arm(reach=reach, shoulder_x=200, shoulder_y=400, shoulder_z=600)
    assert [fault.rule for fault in check_plan(replace(plan_of(BASE), arm=arm))] == rules


def test_two_thousand_interlocked_boxes():
    bricks = [
        put(f"b{level}-{x}-{y}", (x, y, level * 80), (100, 80, 80), 0.4, max_load=30)
        for level in range(21)
        for x in range(20 * (level % 2), 1100, 100)
        for y in range(15 * (level % 2), 720, 80)
    ]
    assert len(bricks) > 2000
    assert broken(*bricks) == []
