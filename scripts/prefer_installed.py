"""Loaded at start-up by the checkout's venvs, so that the built package wins over its sources.

Python run from the top of the checkout would find the source folder first, and that has neither
the generated messages nor the kernel.
"""

from __future__ import annotations

import os
import sys
from importlib.machinery import ModuleSpec, PathFinder


class InstalledFirst:
    @staticmethod
    def find_spec(name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        if name != "palletizer_ros":
            return None
        built = [entry for entry in sys.path if os.path.isdir(os.path.join(entry, name, "msg"))]
        return PathFinder.find_spec(name, built)


sys.meta_path.insert(0, InstalledFirst)
