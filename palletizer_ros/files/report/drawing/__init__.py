"""The scripts that draw a stack, for the report and for the operator's page.

They are our own, since rosdep has no key for a 3D library and a page must need no network.
"""

from __future__ import annotations

from pathlib import Path

_SCRIPTS = ("parts.js", "depth.js", "camera.js", "painter.js", "scene.js")


def joined(folder: Path, *names: str) -> str:
    return "\n".join((folder / name).read_text(encoding="utf-8") for name in names)


def script_with(folder: Path, *names: str) -> str:
    """One script: the drawing code, and then a page's own files."""
    shared = joined(Path(__file__).parent, *_SCRIPTS)
    return "\n".join(('"use strict";', shared, joined(folder, *names)))
