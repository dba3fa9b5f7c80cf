import math
from random import Random

import pytest

from palletizer_ros import Box, Options, Pallet, Rules, plan
from palletizer_ros.checking import check_plan
from palletizer_ros.generated import generate
from palletizer_ros.planning.colony import castes


def boxes(*runs, **more):
    """Each run is a count and a size."""
    return [
        Box(id=f"{run}-{n}", length=length, width=width, height=height, **more)
        for run, (count, (length, width, height)) in enumerate(runs)
        for n in range(count)
    ]


def test_blocks_fill_a_pallet_of_few_kinds_better_than_single_boxes(monkeypatch):
    random = Random(1)
    order = boxes(*((30, [random.randrange(150, 400, 10) for _ in range(3)]) for _ in range(4)))
    rules, options = Rules(min_support=1, tipping=True), Options(effort=0.02, max_pallets=1)
    result = plan(order, Pallet(height=1200), rules=rules, options=options)
    assert check_plan(result) == []
    monkeypatch.setattr(castes, "ALIKE", math.inf)
    (by_box,) = plan(order, Pallet(height=1200), rules=rules, options=options).stacks
    assert result.stacks[0].fill > by_box.fill


@pytest.mark.parametrize(
    ("order", "pallet"),
    [
        (boxes((4, (600, 400, 300)), (8, (400, 300, 150))), Pallet()),  # no lower holds the volume
        (boxes((1, (400, 300, 900)), (3, (350, 200, 100))), Pallet()),  # nor the tallest box
        (boxes((7, (370, 290, 200)), weight=100), Pallet()),  # one layer
        (boxes((12, (600, 400, 300)), (9, (400, 300, 300))), Pallet(height=620)),  # full
    ],
)
def test_the_search_stops_when_no_stack_can_be_better(order, pallet):
    (stack,) = plan(order, pallet, options=Options(effort=1000, max_pallets=1)).stacks
    assert len(stack.rounds) == 1


def test_the_rounds_rise_to_the_stacks_density():
    (stack,) = plan(generate("crates", 0, 25), options=Options(effort=0.05)).stacks
    assert list(stack.rounds) == sorted(stack.rounds)
    assert stack.rounds[0] < stack.rounds[-1] == pytest.approx(stack.density, abs=0.01)
