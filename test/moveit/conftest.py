from contextlib import closing

import pytest
from commanded import Commanded
from launched_cell import LaunchedCell

COUNTS = ("placed", "returned", "unreachable", "planned", "planned_first_try", "blended")


class SharedCell(LaunchedCell):
    """Serves one test after another, so each test must give its boxes ids of their own."""

    def __init__(self, folder):
        super().__init__(folder)
        self._before = dict.fromkeys(COUNTS, 0)
        self._has_started = False

    def start(self, parameters):
        users = self.users_file(arm_node=parameters)
        self.launch_cell(order="none", params_file=users, speed=parameters["speed"])
        self._has_started = True

    def arm(self, condition=lambda _: True):
        """With the counts of the present test."""

        def ours(status):
            return status | {name: str(int(status[name]) - self._before[name]) for name in COUNTS}

        return ours(super().arm(lambda status: condition(ours(status))))

    def clear(self):
        """False if the last test has left work undone, or the launch has failed."""
        if not self._has_started or self.process.poll() is not None:
            return False
        status = super().arm(lambda status: status["error"] or status["message"] == "idle")
        if status["error"] or self.state().waiting:
            return False
        self._before = {name: int(status[name]) for name in COUNTS}
        for name in self.scene()[0]:
            if not name.startswith("palletizer:"):
                self.obstacle(name)
        assert self.call("change_pallet").success
        self.state(lambda state: not state.placements)
        self.carries.clear()
        self.stages.clear()
        return True


@pytest.fixture
def cell(tmp_path):
    """With nothing launched yet."""
    with closing(LaunchedCell(tmp_path)) as cell:
        yield cell


@pytest.fixture(scope="module")
def shared_cells():
    cells = []
    yield cells
    for each in cells:
        each.close()


@pytest.fixture
def idle_cell(request, shared_cells, tmp_path_factory):
    """Running, with an empty pallet, and with the parameters in the test module's `ARM`.

    A launch takes longer than most tests, so those of a module share one.
    """
    if shared_cells and not shared_cells[0].clear():
        shared_cells.pop().close()
    if not shared_cells:
        shared_cells.append(SharedCell(tmp_path_factory.mktemp("cell")))
        shared_cells[0].start(request.module.ARM)
    return shared_cells[0]


@pytest.fixture
def commanded(idle_cell):
    with closing(Commanded(idle_cell)) as commanded:
        yield commanded
