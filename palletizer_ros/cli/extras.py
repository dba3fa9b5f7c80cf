"""Heavy libraries that are installed only by those who want them."""

from __future__ import annotations

import shlex
import sys
from importlib import import_module
from types import ModuleType

from ..model import InputError


def require(package: str, *, extra: str, flag: str) -> ModuleType:
    """Import a package, or say how to install it."""
    try:
        return import_module(package)
    except ImportError as error:
        # The package is named, not our extra: a colcon install is nothing that pip could extend.
        command = f"{shlex.quote(sys.executable)} -m pip install {package}"
        cause = f"{flag} needs the [{extra}] extra ({error})"
        raise InputError(f"{cause}. Install it with: {command}") from error
