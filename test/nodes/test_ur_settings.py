"""What of `ur_adapter_node` needs none of Universal Robots' packages."""

import pytest

from palletizer_ros.model import InputError
from palletizer_ros.nodes.universal_robots.settings import AdapterSettings


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"tool_mass": 1}, "set suction_output"),
        ({"suction_output": 0}, "set tool_mass"),
        ({"suction_output": 18, "tool_mass": 1}, "suction_output must be from -1 to 17"),
        ({"suction_output": 3, "blow_off_output": 3, "tool_mass": 1}, "two different outputs"),
    ],
)
def test_no_wiring_and_no_gripper_is_guessed(settings, cause):
    with pytest.raises(InputError, match=cause):
        AdapterSettings(**settings)
