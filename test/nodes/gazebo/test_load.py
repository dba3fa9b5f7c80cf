import numpy as np
import pytest

from palletizer_ros.nodes.gazebo.load import Load


@pytest.mark.parametrize(
    ("acceleration", "force"),
    [((0, 0, 0), 98), ((0, 0, 5), 148), ((0, 0, -5), 48), ((3, 4, 0), 110.02)],
)
def test_the_load_is_weight_and_inertia_however_unevenly_poses_come(acceleration, force):
    load = Load(mass=10)
    for time in (0, 0.01, 0.04, 0.05, 0.06, 0.11):
        found = load.at(time, np.array([1, 0, 2]) * time + np.array(acceleration) * time**2 / 2)
    assert found == pytest.approx(force, abs=0.01)
