"""Heavy libraries that are installed only by those who want them."""

from __future__ import annotations

from importlib import import_module
from types import ModuleType

from ..files.installing import install_hint
from ..model import InputError


def require(package: str, *, extra: str, flag: str) -> ModuleType:
    """Import a package, or say how to install it."""
    try:
        return import_module(package)
    except ImportError as error:
        cause = f"{flag} needs the [{extra}] extra ({error})"
        raise InputError(f"{cause}. {install_hint(package)}") from error
