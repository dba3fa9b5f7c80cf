"""Run a slow command and show that it is getting on: `progress.py LABEL COMMAND...`.

A terminal gets one line that is kept up to date, and a log gets a new line every few seconds.
This runs before anything is installed, so it uses the standard library alone.
"""

from __future__ import annotations

import re
import shutil
import subprocess
import sys
import time
from collections import deque
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from threading import Thread

_TICK = 0.5  # s between updates on a terminal
_LOG_TICK = 5.0  # s between lines in a log
_KEPT = 60  # lines of output, for when the command fails

# The lines of pip and make that say how far they are, and how each is shown.
_STEPS = {
    r"Collecting ([\w.-]+)": "fetching {}",
    r"Installing collected packages": "unpacking",
    r"\[ *(\d+%)\]": "{}",
}


@dataclass
class Output:
    """What a command has said so far."""

    step: str = ""
    last: deque[str] = field(default_factory=lambda: deque(maxlen=_KEPT))
    errors: list[str] = field(default_factory=list)  # all of its standard error

    def follow(self, lines: Iterable[str]) -> None:
        for line in lines:
            self.last.append(line)
            for pattern, shown in _STEPS.items():
                if found := re.match(pattern, line):
                    self.step = shown.format(*found.groups())


def run(label: str, command: Sequence[str]) -> tuple[int, Output]:
    """Returns the command's exit status, and what it said."""
    output, pipe = Output(), subprocess.PIPE
    with subprocess.Popen(command, stdout=pipe, stderr=pipe, text=True, errors="replace") as child:
        readers = [
            Thread(target=output.follow, args=(child.stdout,), daemon=True),
            Thread(target=output.errors.extend, args=(child.stderr,), daemon=True),
        ]
        for reader in readers:
            reader.start()
        _show_until_done(label, child, output)
        for reader in readers:
            reader.join()
    return child.returncode, output


def _show_until_done(label: str, child: subprocess.Popen[str], output: Output) -> None:
    started, on_terminal = time.monotonic(), sys.stdout.isatty()

    def show(step: str, *, last: bool = False) -> None:
        line = f"{label}: {step} ({time.monotonic() - started:.0f} s)"
        if on_terminal:
            # A line that wraps cannot be written over.
            line = f"\r\x1b[K{line[: shutil.get_terminal_size().columns - 1]}"
        print(line, end="" if on_terminal and not last else "\n", flush=True)

    while child.poll() is None:
        show(output.step or "starting")
        with suppress(subprocess.TimeoutExpired):
            child.wait(_TICK if on_terminal else _LOG_TICK)
    show("failed" if child.returncode else "done", last=True)


def main(label: str, *command: str) -> int:
    try:
        status, output = run(label, command)
    except KeyboardInterrupt:
        return 130
    sys.stderr.writelines([*(output.last if status else ()), *output.errors])
    return status


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
