from typing import NamedTuple

import pytest

from palletizer_ros.cli import main


class Run(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def palletize(capsys, tmp_path, monkeypatch):
    """Runs the command line in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(line):
        try:
            status = main(line.split())
        except SystemExit as stop:
            status = stop.code
        return Run(status, *capsys.readouterr())

    return run
