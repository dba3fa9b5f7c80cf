"""How to add a library that is not installed, in a way that this Python allows."""

from __future__ import annotations

import shlex
import sys
import sysconfig
from pathlib import Path

_VENV = "~/.venvs/palletizer"


def install_hint(package: str) -> str:
    """The package is named, not our extra: a colcon install is nothing that pip could extend."""
    python = shlex.quote(sys.executable)
    in_venv = sys.prefix != sys.base_prefix
    if in_venv or not Path(sysconfig.get_path("stdlib"), "EXTERNALLY-MANAGED").exists():
        return f"Install it with: {python} -m pip install {package}"
    # PEP 668. A venv that sees the system's packages still finds ROS and this one.
    return (
        "The system manages this Python, so install it in a venv (apt has python3-venv): "
        f"{python} -m venv --system-site-packages {_VENV} && . {_VENV}/bin/activate && "
        f"python -m pip install {package}"
    )
