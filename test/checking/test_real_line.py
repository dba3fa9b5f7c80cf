"""The rules for sizes that may be wrong, and for a top that an arm can work on."""

from dataclasses import replace

import numpy as np
import pytest
from handmade import LENIENT, put, stack_of, tower

from palletizer_ros.checking import check_stack
from palletizer_ros.checking.physics import falls
from palletizer_ros.checking.true_sizes import as_built


def broken(*placements, **rules):
    faults = check_stack(stack_of(*placements), replace(LENIENT, **rules))
    return [(fault.box_id, fault.rule) for fault in faults]


def bridge(layers, size):
    """A box across two columns, which are 10 mm apart."""
    columns = [
        put(f"{x}-{layer}", (x, 200, 100 * layer), (400, 400, 100))
        for x in (195, 605)
        for layer in range(layers)
    ]
    return [*columns, put("bridge", (600 - size[0] // 2, 250, 100 * layers), size)]


@pytest.mark.parametrize(
    ("size", "rules"),
    [
        ((297, 403, 203), []),
        ((400, 300, 204), ["size_tolerance"]),
        ((401, 202, 299), ["tipping"]),
        ((401, 202, 290), ["size_tolerance", "tipping"]),
    ],
)
def test_a_planned_size_is_the_boxs_own_within_the_tolerance(size, rules):
    placed = replace(put("a", (0, 0, 0), (400, 300, 200)), size=size, size_tolerance=10)
    assert broken(placed, size_tolerance=3) == [("a", rule) for rule in rules]


def test_a_slim_box_may_bridge_short_columns_but_not_long_ones():
    # A step of 3 mm × 2 × layers over 100 mm moves its centre, 300 mm up, by 18 mm a layer.
    slim = (100, 300, 600)
    assert broken(*bridge(2, slim), size_tolerance=3) == []
    assert broken(*bridge(3, slim), size_tolerance=3) == [("bridge", "size_tolerance")]
    assert broken(*bridge(3, slim)) == []
    assert broken(*bridge(3, (300, 100, 600)), size_tolerance=3) == []


def test_a_box_may_not_rise_far_above_the_stack_round_it():
    assert broken(*tower(3), max_rise=900) == []
    assert broken(*tower(3), max_rise=899) == [("t2", "max_rise")]
    assert broken(put("tall", (0, 0, 0), (400, 400, 1500)), max_rise=100) == []
    floor = put("floor", (0, 0, 0), (1200, 800, 200))
    assert broken(floor, put("tall", (0, 0, 200), (400, 400, 1500)), max_rise=100) == []


@pytest.mark.parametrize("x", [0, 950])
def test_a_cells_middle_on_an_edge_counts_for_the_box_from_either_side(x):
    # The wall ends on the middles of the third row of cells. With them the level is 600 × 36 / 138.
    wall = put("wall", (x, 0, 0), (250, 800, 600))
    column = [put(f"c{n}", (500, 280, 200 * n), (200, 200, 200)) for n in range(2)]
    assert broken(wall, *column, max_rise=244) == []
    assert broken(wall, *column, max_rise=243) == [("c1", "max_rise")]


def test_true_sizes_are_seeded_within_the_tolerance_and_rest_on_each_other():
    stack, rules = stack_of(*bridge(3, (400, 300, 200))), replace(LENIENT, size_tolerance=3, gap=10)
    centres, sizes = as_built(stack, rules, seed=1)
    errors = np.abs(sizes - [placed.size for placed in stack.placements])
    assert 2 < errors.max() <= 3
    assert centres[-1, 2] - sizes[-1, 2] / 2 == pytest.approx(
        max(sizes[:3, 2].sum(), sizes[3:6, 2].sum())
    )
    assert (as_built(stack, rules, seed=1).sizes == sizes).all()
    assert (as_built(stack, rules, seed=2).sizes != sizes).all()


def test_a_box_that_stands_on_planned_tops_falls_on_true_ones():
    stack = stack_of(*bridge(3, (60, 300, 900)))
    assert falls(stack, 0.3) == []
    fallen = falls(stack, 0.3, rules=replace(LENIENT, size_tolerance=10, gap=10))
    assert [fault.box_id for fault in fallen] == ["bridge"]
