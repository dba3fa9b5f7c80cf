import math

import numpy as np
import pytest
from transforms3d import affines, euler

from palletizer_ros.model import Box
from palletizer_ros.nodes.gazebo.contact import seals

BOX = Box(id="a", length=400, width=200, height=300)


def pose(x, y, z, roll=0.0, yaw=0.0):
    rotation = euler.euler2mat(math.radians(roll), 0, math.radians(yaw))
    return affines.compose((x, y, z), rotation, np.ones(3))


ACROSS = pose(1, 2, 0.15, yaw=90)  # its length lies along y, and its top at 0.3 m


@pytest.mark.parametrize(
    ("face", "sealed"),
    [
        (pose(1, 2, 0.3, roll=180), True),
        (pose(1, 2.19, 0.302, roll=178), True),
        (pose(1, 2, 0.306, roll=180), False),  # hovering
        (pose(1, 2, 0.2, roll=180), False),  # lower than the top
        (pose(1.11, 2, 0.3, roll=180), False),  # beside it
        (pose(1, 2.21, 0.3, roll=180), False),  # past its end
        (pose(1, 2, 0.3, roll=175), False),  # aslant
        (pose(1, 2, 0.3), False),  # facing up
    ],
)
def test_suction_needs_the_face_flat_on_the_top(face, sealed):
    assert seals(face, BOX, ACROSS) is sealed
