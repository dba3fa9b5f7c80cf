import uuid
from contextlib import closing

import pytest
from simulated_cell import SimulatedCell


@pytest.fixture
def cell(tmp_path, monkeypatch):
    monkeypatch.setenv("GZ_PARTITION", uuid.uuid4().hex)  # apart from any other Gazebo
    monkeypatch.setattr("ros_client.PATIENCE", 600)  # s; a simulation may run far below real time
    with closing(SimulatedCell(tmp_path)) as cell:
        yield cell
