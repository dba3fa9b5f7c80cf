from dataclasses import replace

import pytest
from handmade import LENIENT, put, stack_of

from palletizer_ros.checking import acceleration_limit, check_stack
from palletizer_ros.checking.physics import falls
from palletizer_ros.model import Box, Placement, Rules

CUBE = (200, 200, 200)


def faults(*placements, rules=LENIENT):
    return check_stack(stack_of(*placements), rules)


def broken(*placements, rules=LENIENT):
    return [(fault.box_id, fault.rule) for fault in faults(*placements, rules=rules)]


def column(rule, *ranks):
    return [put(f"b{n}", (0, 0, 200 * n), CUBE, **{rule: rank}) for n, rank in enumerate(ranks)]


@pytest.mark.parametrize(
    ("rule", "ranks", "blamed"),
    [
        ("stack_class", (2, 2, 0), []),
        ("stack_class", (0, 1), ["b1"]),
        ("stack_class", (None, 5, None), []),
        ("stack_class", (1, None, 2), []),  # only boxes that touch count
        ("stop", (2, 2, 0), []),
        ("stop", (0, 1), ["b1"]),
        ("stop", (None, 5, None), []),
        ("stop", (1, None, 2), ["b2"]),
    ],
)
def test_no_box_is_above_one_of_a_lower_rank(rule, ranks, blamed):
    assert broken(*column(rule, *ranks)) == [(name, rule) for name in blamed]


@pytest.mark.parametrize(
    ("rule", "height", "is_broken"),
    [("stack_class", 195, True), ("stack_class", 194, False), ("stop", 10, True)],
)
def test_a_class_reaches_as_far_down_as_contact_and_a_stop_to_the_deck(rule, height, is_broken):
    base = put("base", (0, 0, 0), CUBE, **{rule: 2})
    low = put("low", (200, 0, 0), (200, 200, height), **{rule: 1})
    lid = put("lid", (0, 0, 200), (201, 200, 100), **{rule: 2})
    assert broken(base, low, lid) == [("lid", rule)] * is_broken
    assert broken(base, low, put("flush", (0, 0, 200), CUBE, **{rule: 2})) == []


def test_a_fault_of_rank_names_both_boxes():
    assert [str(fault) for fault in faults(*column("stack_class", 1, 3))] == [
        "b1 is of class 3, and rests on b0 of the weaker class 1 (stack_class)"
    ]
    assert str(faults(*column("stop", 2, 1, 3))[0]) == (
        "b2 is for stop 3, and lies over b1 for the earlier stop 1, and 1 more (stop)"
    )


def test_orders_do_not_share_a_pallet_and_none_is_an_order_too():
    assert broken(*column("order_id", "A", "A")) == []
    assert [str(fault) for fault in faults(*column("order_id", "A", "B", "A", ""))] == [
        "b1 is of order 'B', and shares the pallet with b0 of order 'A' (order_id)",
        "b3 is of no order, and shares the pallet with b0 of order 'A' (order_id)",
    ]


@pytest.mark.parametrize(
    ("edges", "size", "tipping", "rule"),
    [
        ("wh", (400, 300, 200), False, None),
        ("wh", (200, 400, 300), True, None),
        ("wh", (200, 400, 300), False, "tipping"),
        ("wh", (200, 300, 400), True, "upright_edges"),
        ("l", (400, 300, 200), True, "upright_edges"),
        ("l", (400, 300, 200), False, "upright_edges"),
        ("h", (200, 400, 300), True, "upright_edges"),
    ],
)
@pytest.mark.parametrize("error", [0, 3])
def test_upright_edges(edges, size, tipping, rule, error):
    box = Box(id="a", length=400 - error, width=300 + error, height=200, upright_edges=edges)
    placement = Placement(box=box, position=(0, 0, 0), size=size, size_tolerance=error)
    rules = replace(LENIENT, tipping=tipping, size_tolerance=error)
    assert broken(placement, rules=rules) == ([("a", rule)] if rule else [])


def test_edges_of_one_length_stand_for_each_other():
    square = put("a", (0, 0, 0), (400, 200, 200), upright_edges="w")
    assert broken(square, rules=replace(LENIENT, tipping=True)) == []


@pytest.mark.parametrize(
    ("position", "rules"),
    [
        ((-10, -10, 0), []),
        ((1010, 610, 0), []),
        ((-11, 0, 0), ["deck_overhang"]),
        ((0, 611, 0), ["deck_overhang"]),
    ],
)
def test_a_box_may_reach_past_each_edge_of_the_deck(position, rules):
    found = broken(put("a", position, CUBE), rules=Rules(deck_overhang=10))
    assert found == [("a", rule) for rule in rules]


def test_the_height_limit_gains_nothing():
    tall = put("a", (0, 0, 0), (200, 200, 1801))
    assert broken(tall, rules=Rules(deck_overhang=10)) == [("a", "bounds")]


HANGING = replace(LENIENT, deck_overhang=500)


@pytest.mark.parametrize("rule", ["min_support", "max_overhang"])
def test_only_the_part_over_the_deck_is_carried(rule):
    rules = replace(HANGING, **{rule: getattr(Rules(), rule)})
    assert broken(put("a", (-60, 0, 0), CUBE), rules=rules) == []
    assert broken(put("a", (-61, 0, 0), CUBE), rules=rules) == [("a", rule)]
    assert broken(put("a", (0, 661, 0), CUBE), rules=rules) == [("a", rule)]


def test_a_box_tips_over_the_edge_of_the_deck():
    assert broken(put("a", (-89, 0, 0), CUBE), rules=HANGING) == []
    assert broken(put("a", (-91, 0, 0), CUBE), rules=HANGING) == [("a", "equilibrium")]
    beside = put("a", (-200, 0, 0), CUBE)
    assert broken(beside, rules=HANGING) == [("a", "floating")]
    assert acceleration_limit(stack_of(beside), HANGING) == 0


def test_a_load_on_the_part_that_hangs_over_needs_a_counterweight():
    plank = put("plank", (-150, 0, 0), (600, 200, 50), 1)
    rider = put("rider", (-150, 0, 50), (100, 200, 100), 5)
    ballast = put("ballast", (350, 0, 50), (100, 200, 100), 5)
    assert broken(plank, rider, rules=HANGING) == [("rider", "equilibrium")]
    assert broken(plank, ballast, rider, rules=HANGING) == []


def test_a_box_that_hangs_over_stands_less_acceleration():
    # Its centre is 100 mm up, and 30 mm inside the inset contact: 2.94 m/s².
    hanging = put("a", (-60, 300, 0), CUBE)
    assert acceleration_limit(stack_of(hanging), HANGING) == 2.94
    assert broken(hanging, rules=replace(HANGING, max_acceleration=2.94)) == []
    [fault] = faults(hanging, rules=replace(HANGING, max_acceleration=2.95))
    assert str(fault).endswith("towards -x (max_acceleration)")


def test_in_mujoco_a_box_falls_off_the_deck_even_where_it_would_reach_the_floor():
    assert falls(stack_of(put("a", (-380, 0, 0), (800, 300, 40))), 1.5, rules=HANGING) == []
    [fault] = falls(stack_of(put("a", (-420, 0, 0), (800, 300, 40))), 0, rules=HANGING)
    assert str(fault) == "a falls at rest (physics)"
