"""An older ROS is refused by name, before anything else can go wrong."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

SOURCE = Path(__file__).parents[2]


@pytest.mark.parametrize(
    "command",
    [
        ["cmake", "-S", SOURCE, "-B", "build"],
        [sys.executable, "-c", "import palletizer_ros.nodes.arm.node"],
    ],
    ids=["build", "import"],
)
def test_humble_is_refused(command, tmp_path):
    environment = {**os.environ, "ROS_DISTRO": "humble"}
    done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert done.returncode == 1
    assert "ROS 2 humble is not supported" in done.stderr
