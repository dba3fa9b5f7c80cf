"""Keeps the tests away from real robots and from the user's own journals."""

import os

import pytest

# Set before anything imports rclpy; the processes that tests start inherit it.
os.environ["ROS_AUTOMATIC_DISCOVERY_RANGE"] = "LOCALHOST"
os.environ.pop("ROS_STATIC_PEERS", None)
os.environ.pop("ROS_DISCOVERY_SERVER", None)
os.environ["ROS_DOMAIN_ID"] = os.environ.get("PALLETIZER_TEST_DOMAIN", str(10 + os.getpid() % 30))


@pytest.fixture(autouse=True, scope="session")
def ros_home(tmp_path_factory):
    os.environ["ROS_HOME"] = str(tmp_path_factory.mktemp("ros_home"))
