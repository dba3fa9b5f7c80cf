"""Keeps the tests away from real robots and from the user's own journals."""

import os
from contextlib import ExitStack, closing

import pytest

from palletizer_ros.nodes.processes import keep_to_loopback

keep_to_loopback()

_crashed = set()


@pytest.hookimpl(optionalhook=True)
def pytest_handlecrashitem(crashitem, report):
    """Fast DDS can crash the tests' own client as it leaves, just after its peer was killed.

    The nodes run in processes of their own, so that says nothing of them. The test is run again in
    a new worker, and fails if that crashes too.
    """
    if crashitem.startswith("test/nodes/") and crashitem not in _crashed:
        _crashed.add(crashitem)
        report.outcome = "rerun"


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
