import pytest

from palletizer_ros import Box, Options, plan
from palletizer_ros.checking import check_plan


def run(name, count, size, weight, *, all_differ):
    """With `all_differ`, every box is a kind of its own."""
    length, width, height = size
    weights = (weight - all_differ * n / 1000 for n in range(count))
    return [
        Box(id=f"{name}{n}", length=length, width=width, height=height, weight=weight)
        for n, weight in enumerate(weights)
    ]


@pytest.mark.parametrize("all_differ", [False, True])
@pytest.mark.parametrize(
    "runs",
    [
        [("small", 60, (400, 400, 300), 6), ("large", 3, (800, 800, 1000), 60)],
        [("light", 18, (600, 400, 600), 4), ("heavy", 50, (400, 400, 150), 50)],
    ],
)
def test_the_awkward_boxes_are_not_left_for_last(runs, all_differ):
    order = [box for each in runs for box in run(*each, all_differ=all_differ)]
    result = plan(order, options=Options(effort=0.03))
    assert (len(result.stacks), result.unplaced, check_plan(result)) == (3, (), [])


def test_with_too_few_pallets_allowed_the_rest_is_left_with_the_reason():
    order = run("a", 30, (600, 400, 600), 4, all_differ=False)
    result = plan(order, options=Options(effort=0.01, max_pallets=2))
    assert [len(stack.placements) for stack in result.stacks] == [12, 12]
    assert {left.reason.split(":")[0] for left in result.unplaced} == {"max_pallets"}
