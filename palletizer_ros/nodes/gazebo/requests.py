"""Calls to Gazebo's services, made from a process of their own.

gz-transport holds the GIL during a request, and a subscription's callback waits for the GIL on
the thread that would deliver the answer. So a process that subscribes cannot also ask.
"""

from __future__ import annotations

import signal
import subprocess
import sys
from contextlib import suppress
from multiprocessing.connection import Connection, Pipe
from threading import Lock
from typing import Any

from .bindings import Node

_TIMEOUT = 10_000  # ms


class SimulationError(RuntimeError):
    """Gazebo did not do what was asked."""


class Requests:
    """Safe to share between threads."""

    def __init__(self) -> None:
        # Not `multiprocessing.Process`, whose resource tracker outlives the node.
        self._pipe, far_end = Pipe()
        with far_end:
            command = [sys.executable, "-m", __name__, str(far_end.fileno())]
            self._process = subprocess.Popen(command, pass_fds=[far_end.fileno()])
        self._lock = Lock()

    def ask(self, service: str, request: Any, answer_type: Any) -> Any:
        types = (request.DESCRIPTOR.full_name, answer_type.DESCRIPTOR.full_name)
        try:
            with self._lock:
                self._pipe.send((service, request.SerializeToString(), *types))
                answered, answer = self._pipe.recv()
        except (EOFError, OSError) as error:
            raise SimulationError(f"the process that calls {service} has ended") from error
        if not answered:
            raise SimulationError(f"Gazebo did not answer {service} in {_TIMEOUT / 1000:g} s")
        return answer_type.FromString(answer)

    def close(self) -> None:
        self._process.terminate()
        self._process.wait()


def _serve(pipe: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent ends it, if only by dying
    node = Node()
    with suppress(EOFError, OSError):
        while True:
            pipe.send(node.request_raw(*pipe.recv(), _TIMEOUT))


if __name__ == "__main__":
    _serve(Connection(int(sys.argv[1])))
