from contextlib import closing

import pytest
from operated_cell import Door, OperatedCell


@pytest.fixture(scope="package")
def shared_cell(tmp_path_factory):
    with closing(OperatedCell(tmp_path_factory.mktemp("operated"))) as cell:
        yield cell


@pytest.fixture
def cell(shared_cell, door):
    shared_cell.clear()
    return shared_cell


@pytest.fixture
def door(shared_cell):
    """For a test that leaves the cell as it is."""
    if shared_cell.door.process.poll() is not None:
        shared_cell.door = Door(shared_cell)
    shared_cell.door.state()
    return shared_cell.door
