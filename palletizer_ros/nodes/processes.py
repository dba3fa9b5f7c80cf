"""Run the cell's nodes as child processes, with no launch system."""

from __future__ import annotations

import ctypes
import json
import os
import signal
import subprocess
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import IO

_PR_SET_PDEATHSIG = 1
_PATIENCE = 5  # s that a node gets to stop


def keep_to_loopback() -> None:
    """Keep this process and its children away from real robots. Call it before `rclpy.init`."""
    os.environ["ROS_AUTOMATIC_DISCOVERY_RANGE"] = "LOCALHOST"
    os.environ["GZ_IP"] = "127.0.0.1"
    os.environ["ROS_DOMAIN_ID"] = os.environ.get(
        "PALLETIZER_TEST_DOMAIN", str(10 + os.getpid() % 30)
    )
    for peers in ("ROS_STATIC_PEERS", "ROS_DISCOVERY_SERVER"):
        os.environ.pop(peers, None)


@contextmanager
def node_process(
    executable: str,
    parameters: Mapping[str, object],
    *,
    namespace: str,
    params_file: Path | None = None,
    output: IO[str] | None = None,
) -> Iterator[subprocess.Popen[bytes]]:
    """Start a node that ends with the block, or with this process however that ends."""
    from ament_index_python import get_package_prefix  # `keep_to_loopback` works with no ROS

    program = Path(get_package_prefix("palletizer_ros"), "lib", "palletizer_ros", executable)
    command = [str(program), "--ros-args", "-r", f"__ns:={namespace}"]
    if params_file:
        command += ["--params-file", str(params_file)]
    for name, value in parameters.items():
        text = json.dumps(str(value) if isinstance(value, Path) else value, ensure_ascii=False)
        command += ["-p", f"{name}:={text}"]
    prctl = ctypes.CDLL(None).prctl

    def detach() -> None:
        os.setpgid(0, 0)  # Ctrl-C reaches only us, and we stop the nodes in order
        prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)

    process = subprocess.Popen(
        command,
        stdin=subprocess.DEVNULL,
        stdout=output,
        stderr=output,
        preexec_fn=detach,
    )
    try:
        yield process
    finally:
        process.terminate()
        try:
            process.wait(_PATIENCE)
        except subprocess.TimeoutExpired:
            process.kill()
            process.wait()
