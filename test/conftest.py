"""Keeps the tests away from real robots and from the user's own journals."""

import os

import pytest

from palletizer_ros.nodes.processes import keep_to_loopback

keep_to_loopback()


@pytest.fixture(autouse=True, scope="session")
def ros_home(tmp_path_factory):
    os.environ["ROS_HOME"] = str(tmp_path_factory.mktemp("ros_home"))
