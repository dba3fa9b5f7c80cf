import math

import numpy as np
import pytest
from transforms3d import affines, euler

from palletizer_ros.nodes.gazebo.contact import Cuboid, gap, settled
from palletizer_ros.nodes.gazebo.touches import is_set_down_on, touches


def cube(x, y, z, yaw=0.0, side=0.2):
    pose = affines.compose((x, y, z), euler.euler2mat(0, 0, math.radians(yaw)), np.ones(3))
    return Cuboid(pose, np.full(3, side))


@pytest.mark.parametrize(
    ("other", "expected"),
    [
        (cube(0.21, 0, 0), 0.01),
        (cube(0, 0.05, 0.198), -0.002),
        (cube(0.3, 0, 0, yaw=45), 0.2 - 0.1 * math.sqrt(2)),
        (cube(0.2, 0.2, 0, yaw=45), 0.1 * math.sqrt(2) - 0.1),  # their bounds overlap
    ],
)
def test_the_gap_between_cuboids(other, expected):
    assert gap(cube(0, 0, 0), other) == pytest.approx(expected)
    assert gap(other, cube(0, 0, 0)) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("before", "now", "touched"),
    [
        (cube(0.203, 0, 0.3), cube(0.203, 0, 0), False),  # lowered beside it
        (cube(0.2, 0, 0.3), cube(0.2, 0, 0), True),  # scraping its side
        (cube(0.15, 0, 0.21), cube(0.21, 0, 0.15), True),  # over its edge, between two snapshots
        (cube(0.19, 0, 0.23), cube(0.23, 0, 0.19), False),
    ],
)
def test_a_touch_is_found_anywhere_on_the_way(before, now, touched):
    boxes = {"far": cube(2, 0, 0), "near": cube(0, 0, 0)}
    found = list(touches({"gripper": now}, {"gripper": before}, boxes))
    assert found == [("gripper", "near")] * touched


def test_a_box_may_meet_only_what_it_rests_on_and_only_at_its_target():
    carried, below, beside = cube(0, 0, 0.2), cube(0, 0, 0), cube(0.2, 0, 0.2)
    assert is_set_down_on(carried, cube(0, 0, 0.197).pose, below)
    assert not is_set_down_on(carried, carried.pose, beside)
    assert not is_set_down_on(carried, cube(0.5, 0, 0.2).pose, below)
    assert not is_set_down_on(carried, None, below)


def test_a_box_that_has_sunk_in_is_raised_by_no_more_than_that():
    others = [cube(0, 0, 0), cube(0.21, 0, 0.05)]
    assert settled(cube(0, 0, 0.197), others)[:3, 3] == pytest.approx([0, 0, 0.2])
    assert settled(cube(0, 0, 0.201), others)[:3, 3] == pytest.approx([0, 0, 0.201])
