import pytest
from handmade import LENIENT, put, stack_of, tower

from palletizer_ros.checking import acceleration_limit


@pytest.mark.parametrize(
    ("placements", "limit"),
    [
        (tower(4), 1.47),  # 9.81 × 90 / 600
        (tower(1, (400, 100, 1000)), 0.78),  # 9.81 × 40 / 500, across the narrow side
        (tower(1, (400, 400, 100)), 10),
        (tower(1, (220, 220, 600)), 3.27),  # 9.81 × 100 / 300, exactly at the limit
        ([], 10),
        ([*tower(1), put("off", (560, 300, 300), (200, 200, 200))], 2.14),  # 9.81 × 60 / 275
        ([*tower(1), put("falling", (650, 300, 300), (200, 200, 200))], 0),
        ([put("floating", (0, 0, 500), (200, 200, 200))], 0),
    ],
)
def test_the_limit_is_where_the_first_centre_leaves_its_support(placements, limit):
    assert acceleration_limit(stack_of(*placements), LENIENT) == limit
