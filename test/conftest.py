"""Keeps the tests away from real robots and from the user's own journals."""

import os
from contextlib import ExitStack, closing

import pytest

from palletizer_ros.nodes.processes import keep_to_loopback

keep_to_loopback()


@pytest.fixture(autouse=True, scope="session")
def ros_home(tmp_path_factory):
    os.environ["ROS_HOME"] = str(tmp_path_factory.mktemp("ros_home"))


@pytest.fixture
def new_client(tmp_path_factory):
    """Makes a client for a cell of its own; `start` runs its planner."""
    from ros_client import Client

    with ExitStack() as clients:
        yield lambda: clients.enter_context(closing(Client(tmp_path_factory.mktemp("cell"))))


@pytest.fixture
def client(new_client):
    return new_client()
