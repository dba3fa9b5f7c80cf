import pytest
from launched_cell import LaunchedCell


@pytest.fixture
def cell(tmp_path):
    cell = LaunchedCell(tmp_path)
    yield cell
    cell.close()
