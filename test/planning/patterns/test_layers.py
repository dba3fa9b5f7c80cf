from itertools import combinations

import pytest

from palletizer_ros import Arm, Box, Options, Order, Pallet, Palletizer, Rules, plan
from palletizer_ros.checking import check_plan
from palletizer_ros.planning._kernel import Layout
from palletizer_ros.planning.patterns import next_in_run
from palletizer_ros.planning.patterns.one_layer import best_patterns
from palletizer_ros.planning.question import Question
from palletizer_ros.planning.site import Site


def run(count, length, width, height):
    return [
        Box(id=f"b{n}", length=length, width=width, height=height, weight=1) for n in range(count)
    ]


def shared(a, b):
    """The area common to two (x, y, dx, dy)."""
    x, y = (min(a[k] + a[k + 2], b[k] + b[k + 2]) - max(a[k], b[k]) for k in (0, 1))
    return max(x, 0) * max(y, 0)


@pytest.mark.parametrize(
    ("deck", "box", "count"),
    [
        # Each count is the most that the area allows, and all but the first need a pinwheel.
        ((1200, 800), (400, 300), 8),
        ((500, 500), (300, 200), 4),
        ((700, 700), (400, 300), 4),
        ((2200, 1600), (500, 300), 23),
        ((860, 820), (150, 110), 42),
    ],
)
def test_a_layer_reaches_the_area_bound(deck, box, count):
    for pattern in best_patterns(*deck, *box):
        assert len(pattern) == count
        assert all(
            x >= 0 <= y and x + dx <= deck[0] and y + dy <= deck[1] for x, y, dx, dy in pattern
        )
        assert not any(shared(a, b) for a, b in combinations(pattern, 2))


@pytest.mark.parametrize(("a", "b"), [(31, 23), (700, 1)])
def test_a_deck_of_very_many_boxes_is_nearly_covered(a, b):
    pattern = best_patterns(1200, 1000, a, b)[0]
    assert len(set(pattern)) * a * b > (0.985 if b > 1 else 0.69) * 1200 * 1000
    assert all(x + dx <= 1200 and y + dy <= 1000 for x, y, dx, dy in pattern)


@pytest.mark.parametrize("mode", ["offline", "online"])
def test_a_run_is_stacked_in_pinwheels_that_interlock(mode):
    pallet = Pallet(length=700, width=700, height=600)
    result = plan(run(12, 400, 300, 200), pallet, options=Options(mode=mode))
    assert check_plan(result) == []
    (stack,) = result.stacks
    layers = [
        [(*p.position[:2], *p.size[:2]) for p in stack.placements if p.position[2] == z]
        for z in (0, 200, 400)
    ]
    for lower, upper in (layers[:2], layers[1:]):
        assert [sum(shared(a, b) > 0 for b in lower) for a in upper] == [2] * 4


def assorted(sizes, each=1):
    edges = [200 + size for size in range(sizes) for _ in range(each)]
    return [Box(id=f"a{n}", length=edge, width=200, height=200) for n, edge in enumerate(edges)]


@pytest.mark.parametrize(
    ("history", "is_begun"),
    [
        ([], True),
        (assorted(8), True),
        (assorted(9), False),
        (assorted(9, each=20), True),
        (assorted(9) + run(6, 400, 300, 200), False),
        (assorted(9) + run(7, 400, 300, 200), True),
    ],
)
def test_a_pattern_is_begun_only_where_runs_are_likely_to_last(history, is_begun):
    site = Site(pallet=Pallet(length=700, width=700, height=600), rules=Rules(), arm=Arm())
    known = [site.item(box) for box in run(1, 400, 300, 200)]
    past = [site.item(box) for box in history]
    move = next_in_run(site, Layout(site.rulebook), Question(known, 1, past), None)
    assert (move is not None) == is_begun


def test_an_order_that_is_listed_as_one_size_gets_its_pattern_on_a_mixed_line():
    pallet, boxes = Pallet(length=700, width=700, height=600), run(12, 400, 300, 200)

    def places(history):
        palletizer = Palletizer(pallet, options=Options(effort=0.01), history=history)
        answers = [palletizer.place_next([box], order=Order(manifest=boxes)) for box in boxes]
        return [(answer.position, answer.size) for answer in answers]

    assert places(assorted(20)) == places([])


def test_a_pattern_that_is_under_way_outlasts_the_sizes_that_go_on_another_pallet():
    pallet, boxes = Pallet(length=700, width=700, height=1200), run(24, 400, 300, 200)

    def places(others):
        palletizer = Palletizer(pallet, options=Options(effort=0.01))
        answers = [palletizer.place(box) for box in boxes[:6]]
        for box in others:
            palletizer.remember(box)
        answers += [palletizer.place(box) for box in boxes[6:]]
        return [(answer.position, answer.size) for answer in answers]

    assert places(assorted(20)) == places([])


def test_layers_stand_in_columns_where_interlocking_would_cost_a_box():
    pallet = Pallet(length=510, width=510, height=400)
    rules = Rules(min_support=1)
    (stack,) = plan(run(8, 310, 190, 200), pallet, rules=rules).stacks
    assert len(stack.placements) == 8


def test_tipped_layers_of_two_heights_share_a_pallet():
    pallet = Pallet(length=600, width=600, height=500)
    options = Options(effort=0)
    (stack,) = plan(
        run(5, 600, 300, 200), pallet, rules=Rules(tipping=True), options=options
    ).stacks
    assert stack.fill == 1
