import pytest

from palletizer_ros import Box, InputError, Options, plan
from palletizer_ros.checking import check_plan
from palletizer_ros.generated import generate
from palletizer_ros.planning.pallets import deadline


def test_a_limit_that_cannot_be_kept_is_refused_before_any_planning():
    order = [Box(id=str(n), length=400, width=300, height=200) for n in range(20_000)]
    with pytest.raises(InputError, match=r"time_limit: 20000 boxes take 4 s .* limit is 2 s"):
        plan(order, options=Options(time_limit=2), progress=pytest.fail)


@pytest.mark.parametrize("algorithm", ["tuned", "paper-aco"])
def test_boxes_that_the_time_does_not_reach_are_left_over_with_the_reason(algorithm, monkeypatch):
    monkeypatch.setattr(deadline, "GRACE", 0)
    monkeypatch.setattr(deadline, "_LEAST_A_BOX", 0)
    order = generate("cartons", 0, 3000)
    result = plan(order, options=Options(algorithm=algorithm, time_limit=0.01))
    assert {left.reason for left in result.unplaced} == {
        "time_limit: the 0.01 s ran out before its turn"
    }
    assert sum(len(stack.placements) for stack in result.stacks) + len(result.unplaced) == 3000
    assert check_plan(result) == []
