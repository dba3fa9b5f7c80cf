"""Stacks of measured boxes, with a gap, for a pallet that will be moved."""

from dataclasses import replace

import pytest

from palletizer_ros import Arm, Box, Options, Pallet, Palletizer, Placement, Rules, Stack, plan
from palletizer_ros.checking import check_plan
from palletizer_ros.checking.physics import falls
from palletizer_ros.files.report.bridging import bridging_share
from palletizer_ros.generated import as_measured, generate

EXACT = Rules(gap=10, max_acceleration=1.5)
LINE = replace(EXACT, size_tolerance=3)
GRIPPER = Arm(gripper_length=300, gripper_width=200)
SCORING = Options(mode="online", effort=0, max_pallets=1)


def put(name, position, size, weight):
    box = Box(id=name, length=size[0], width=size[1], height=size[2], weight=weight)
    return Placement(box=box, position=position, size=size)


def bridging(stack):
    return bridging_share([stack], LINE.contact_tolerance)


@pytest.mark.parametrize("mode", ["online", "offline"])
@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    ("size", "ceiling", "count", "interlocked"),
    [((350, 240, 290), 1800, 54, 1), ((393, 292, 250), 1250, 40, 0)],
)
def test_measured_cartons_of_one_kind_stack_as_exact_ones_do(
    mode, seed, size, ceiling, count, interlocked
):
    length, width, height = size
    carton = Box(id="c", length=length, width=width, height=height, weight=8)
    exact = [replace(carton, id=str(n)) for n in range(count)]
    options = Options(mode=mode, effort=0.01)
    for order, rules in ((exact, EXACT), (as_measured(exact, seed), LINE)):
        result = plan(order, Pallet(height=ceiling), rules=rules, options=options, arm=GRIPPER)
        assert [len(stack.placements) for stack in result.stacks] == [count]
        assert bridging(result.stacks[0]) >= interlocked
        assert check_plan(result) == []


def test_a_column_on_a_bridge_stops_before_an_error_of_two_millimetres_would_swing_it_over():
    deck = Pallet(length=190, width=330)

    def slabs(step):
        return [
            put("one", (0, 0, 0), (95, 330, 100), 40),
            put("other", (95, 0, 0), (95, 330, 100 - step), 40),
        ]

    column = [put(f"c{n}", (0, 0, 100 + 260 * n), (190, 330, 260), 6) for n in range(4)]

    def planned(rules):
        palletizer = Palletizer(deck, rules=rules, options=SCORING, placements=slabs(0))
        return [palletizer.place(placement.box) for placement in column]

    def fall(count):
        return falls(Stack(pallet=deck, placements=[*slabs(2), *column[:count]]), 1.5)

    assert planned(Rules(max_acceleration=1.5)) == column
    assert fall(4)
    answers = planned(Rules(max_acceleration=1.5, size_tolerance=3))
    assert answers[:3] == column[:3]
    assert answers[3].reason.startswith("size_tolerance:")
    assert not fall(3)


def test_errors_in_height_add_up_along_the_columns_under_a_bridge():
    def takes_a_tall_box(boxes_in_column):
        height = 600 // boxes_in_column
        columns = [
            put(f"{x} {n}", (x, 0, n * height), (100, 400, height), 50)
            for x in (0, 100)
            for n in range(boxes_in_column)
        ]
        palletizer = Palletizer(
            Pallet(length=200, width=400),
            rules=Rules(size_tolerance=3),
            options=SCORING,
            placements=columns,
        )
        tall = Box(id="tall", length=400, width=200, height=1000, weight=1)
        return isinstance(palletizer.place(tall), Placement)

    assert takes_a_tall_box(1)
    assert not takes_a_tall_box(6)


def test_max_rise_ends_a_lone_column_but_lets_a_whole_layer_go_on():
    def reached(pallet, placed):
        palletizer = Palletizer(
            pallet, rules=Rules(max_rise=500), options=SCORING, placements=placed
        )
        answers = [
            palletizer.place(put(str(n), (0, 0, 0), (400, 400, 240), 1).box) for n in range(7)
        ]
        return palletizer.stack.height, answers[-1]

    # The rest of the deck is 100 mm high, and carries nothing.
    base = put("base", (0, 0, 0), (400, 400, 100), 1)
    beside = put("beside", (400, 0, 0), (400, 400, 100), 1)
    fragile = replace(beside, box=replace(beside.box, max_load=0))
    assert reached(Pallet(length=800, width=400), [base, fragile])[0] == 580
    height, last = reached(Pallet(length=800, width=400), [base, beside])
    assert height == 1060
    assert isinstance(last, Placement)
    palletizer = Palletizer(
        Pallet(length=600, width=400),
        rules=Rules(max_rise=500, min_support=1),
        placements=[put("base", (0, 0, 0), (400, 400, 400), 1)],
    )
    assert palletizer.place(replace(base.box, id="b", height=101)).reason.startswith("max_rise:")


@pytest.mark.parametrize("mode", ["online", "offline"])
def test_interlock_makes_more_boxes_bridge(mode):
    orders = [list(as_measured(generate("cartons", seed, 45), seed)) for seed in range(8)]

    def share(interlock):
        options = replace(SCORING, mode=mode, interlock=interlock)
        return sum(bridging(plan(o, rules=LINE, options=options).stacks[0]) for o in orders) / 8

    assert share(5) > share(0) + 0.03
