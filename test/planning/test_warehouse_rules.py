from dataclasses import replace

import pytest
from handmade import put

from palletizer_ros import Arm, Box, InputError, Options, Pallet, Palletizer, Rules, plan
from palletizer_ros.checking import check_plan
from palletizer_ros.generated import generate

SCORING = Options(effort=0)
COLUMN = Pallet(length=400, width=300)


def boxes(name, count, size=(400, 300, 200), **more):
    length, width, height = size
    return [
        Box(id=f"{name}{n}", sku=name, length=length, width=width, height=height, **more)
        for n in range(count)
    ]


def from_the_bottom(stack):
    return [p.box.sku for p in sorted(stack.placements, key=lambda p: p.position[2])]


@pytest.mark.parametrize("algorithm", ["tuned", "paper-point"])
@pytest.mark.parametrize("rule", ["stack_class", "stop"])
@pytest.mark.parametrize(
    ("below", "above", "is_refused"),
    [(0, 1, True), (1, 1, False), (2, 1, False), (None, 5, False), (0, None, False)],
)
def test_a_box_goes_only_on_its_own_tier_or_a_higher(algorithm, rule, below, above, is_refused):
    first = put("a", (0, 0, 0), (400, 300, 200), **{rule: below})
    options = replace(SCORING, algorithm=algorithm)
    palletizer = Palletizer(COLUMN, placements=[first], options=options)
    answer = palletizer.place(*boxes("b", 1, **{rule: above}))
    assert getattr(answer, "reason", "").startswith(f"{rule}:") == is_refused


@pytest.mark.parametrize(("rule", "is_refused"), [("stack_class", False), ("stop", True)])
def test_a_box_in_between_shields_a_class_but_not_a_stop(rule, is_refused):
    size = (400, 300, 200)
    column = [put("a", (0, 0, 0), size, **{rule: 1}), put("between", (0, 0, 200), size)]
    palletizer = Palletizer(COLUMN, placements=column, options=SCORING)
    assert hasattr(palletizer.place(*boxes("b", 1, **{rule: 2})), "reason") == is_refused


@pytest.mark.parametrize("effort", [0, 0.02])
@pytest.mark.parametrize("rule", ["stack_class", "stop"])
def test_offline_the_higher_tiers_go_first_so_that_one_pallet_does(rule, effort):
    order = [replace(box, **{rule: n % 3}) for n, box in enumerate(generate("crates", 2, 24))]
    result = plan(order, options=Options(effort=effort))
    assert (len(result.stacks), check_plan(result)) == (1, [])


def test_a_class_and_a_stop_that_contradict_each_other_take_another_pallet():
    order = [*boxes("a", 2, stack_class=2, stop=1), *boxes("b", 2, stack_class=1, stop=2)]
    result = plan(order, COLUMN, options=Options(effort=0.02))
    assert sorted(map(from_the_bottom, result.stacks)) == [["a", "a"], ["b", "b"]]


@pytest.mark.parametrize("mode", ["online", "offline"])
@pytest.mark.parametrize(("edges", "heights"), [("wh", {300, 200}), ("l", {400}), ("w", {300})])
def test_only_the_named_edges_point_up(mode, edges, heights):
    order = boxes("a", 12, upright_edges=edges)
    result = plan(order, rules=Rules(tipping=True), options=Options(mode=mode, effort=0.01))
    assert not result.unplaced
    assert {p.size[2] for stack in result.stacks for p in stack.placements} <= heights


def test_a_box_that_must_be_tipped_where_none_may_be_is_left_with_the_reason():
    (left,) = plan(boxes("a", 1, upright_edges="l"), options=SCORING).unplaced
    assert left.reason.startswith("upright_edges:")


@pytest.mark.parametrize(
    "given", [{"upright_edges": "x"}, {"upright_edges": "l", "upright": True}, {"stop": 1.5}]
)
def test_a_rule_that_makes_no_sense_is_refused(given):
    with pytest.raises(InputError, match=next(iter(given))):
        boxes("a", 1, **given)


@pytest.mark.parametrize("corner", ["min-x-min-y", "max-x-max-y"])
@pytest.mark.parametrize("mode", ["online", "offline"])
def test_modular_cartons_with_a_gap_hang_over_the_deck(mode, corner):
    result = plan(
        boxes("a", 56, (400, 300, 250), weight=8),
        rules=Rules(gap=10, deck_overhang=15),
        arm=Arm(start_corner=corner),
        options=Options(mode=mode, effort=0.01),
    )
    assert (len(result.stacks), check_plan(result)) == (1, [])


def test_offline_no_box_hangs_over_for_nothing():
    result = plan(boxes("a", 16), rules=Rules(deck_overhang=40), options=Options(effort=0.01))
    assert check_plan(replace(result, rules=Rules())) == []


def test_only_the_part_over_the_deck_is_supported():
    wide = boxes("a", 1, (1500, 1100, 100))
    (left,) = plan(wide, rules=Rules(deck_overhang=150), options=SCORING).unplaced
    assert left.reason.startswith("min_support:")


@pytest.mark.parametrize("effort", [0, 0.02])
def test_among_boxes_of_one_size_the_heavy_go_below(effort):
    order = [*boxes("light", 3, weight=1), *boxes("heavy", 3, weight=20)]
    (stack,) = plan(order, COLUMN, options=Options(effort=effort)).stacks
    assert from_the_bottom(stack) == ["heavy"] * 3 + ["light"] * 3


def test_dense_boxes_go_under_flimsy_ones_where_neither_fills_a_layer():
    order = [
        *boxes("tissue", 3, (600, 400, 300), weight=1),
        *boxes("crisps", 2, (400, 300, 300), weight=0.5),
        *boxes("cans", 12, (300, 200, 150), weight=9),
        *boxes("jars", 2, (400, 300, 150), weight=17),
    ]
    (stack,) = plan(order, options=Options(effort=0.05)).stacks
    assert stack.height == 450
    assert {p.position[2] for p in stack.placements if p.box.weight > 5} == {0}


@pytest.mark.parametrize("flimsy_at", [0, 400])
def test_live_a_dense_box_takes_the_sturdier_of_two_like_tops(flimsy_at):
    size = (400, 300, 200)
    tops = [put(str(x), (x, 0, 0), size, weight=1 if x == flimsy_at else 15) for x in (0, 400)]
    palletizer = Palletizer(Pallet(length=800, width=300), placements=tops, options=SCORING)
    assert palletizer.place(*boxes("cans", 1, weight=18)).position[0] != flimsy_at


@pytest.mark.parametrize("split", ["even", "by-sku"])
def test_a_split_costs_no_pallet(split):
    order, pallet = generate("shop", 1, 70), Pallet(height=900)
    fullest, other = (
        plan(order, pallet, options=Options(effort=0.005, split=way)) for way in ("fullest", split)
    )
    assert (len(other.stacks), other.unplaced) == (len(fullest.stacks), ())
    assert check_plan(other) == []
    if split == "even":
        weights, before = ([stack.weight for stack in each.stacks] for each in (other, fullest))
        assert max(weights) - min(weights) < 15 < max(before) - min(before)
