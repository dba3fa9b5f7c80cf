"""The names of Gazebo's Python modules, which carry a version: `gz.transport13`, `gz.msgs10`."""

from __future__ import annotations

import re
from collections.abc import Iterable
from importlib.util import find_spec
from pathlib import Path

from ...model import InputError

_MSGS_BEHIND = 3  # each release of gz-transport goes with the gz-msgs numbered this much lower


def installed_modules() -> tuple[str, str]:
    """The names of gz-transport and gz-msgs."""
    gz = find_spec("gz")
    return modules_in(gz.submodule_search_locations or [] if gz else [])


def modules_in(folders: Iterable[str | Path]) -> tuple[str, str]:
    """The newest pair from the first `gz` folder that has one, so that a sourced ROS's wins."""
    listings = [{entry.name for entry in Path(folder).iterdir()} for folder in folders]
    present = set().union(*listings)
    for names in listings:
        versions = [
            int(found[1]) for name in names if (found := re.fullmatch(r"transport(\d+)", name))
        ]
        pairs = [
            (f"transport{n}", f"msgs{n - _MSGS_BEHIND}") for n in sorted(versions, reverse=True)
        ]
        # From Gazebo Jetty on, the names have no number.
        for transport, msgs in [("transport", "msgs"), *pairs]:
            if transport in names and msgs in present:
                return f"gz.{transport}", f"gz.{msgs}"
    raise InputError(
        "Gazebo's Python modules gz.transport and gz.msgs are not installed; on Jazzy they come"
        " with gz_transport_vendor 0.0.9 and gz_msgs_vendor 0.0.8"
    )
