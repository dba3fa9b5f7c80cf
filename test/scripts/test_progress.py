import os
import pty
import subprocess
import sys
from pathlib import Path

PROGRESS = [sys.executable, Path(__file__).parents[2] / "scripts" / "progress.py", "Building"]


def test_a_terminal_sees_how_far_a_command_is_while_it_runs():
    ours, theirs = pty.openpty()
    command = [*PROGRESS, "sh", "-c", "echo '[ 40%] Linking'; read -r line"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=theirs) as process:
        os.close(theirs)
        shown = b""
        while b"Building: 40%" not in shown:
            shown += os.read(ours, 1000)
        process.communicate(b"\n")
    os.close(ours)
    assert (process.returncode, b"\n" in shown) == (0, False)


def test_a_failure_keeps_its_status_and_its_words():
    command = [*PROGRESS, "sh", "-c", "echo so far; echo the cause >&2; exit 3"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (3, "so far\nthe cause\n")
    assert done.stdout.splitlines()[-1].startswith("Building: failed")
