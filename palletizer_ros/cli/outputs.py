"""Where plans are written. All of it is settled before any time is spent on planning."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from pathlib import Path

from ..files.plans.storage import writer_for
from ..model import InputError

PLACEHOLDER = "{order}"


def output_paths(
    patterns: Sequence[Path], names: Sequence[str], sources: Sequence[Path]
) -> list[list[Path]]:
    """For each order's name, the files to write."""
    for pattern in patterns:
        writer_for(pattern)
    stems = _file_stems(names)
    paths = [[_filled(pattern, stem, len(names) > 1) for pattern in patterns] for stem in stems]
    read = {os.path.realpath(source) for source in sources}
    for path in (path for group in paths for path in group):
        if os.path.realpath(path) in read:
            raise InputError(
                f"{path}: is also an input, and would be lost; choose another --output"
            )
    for group in paths:
        for path, pattern in zip(group, patterns, strict=True):
            _check_folder(path, create=path != pattern)
    return paths


def input_paths(pattern: Path, names: Sequence[str]) -> list[Path]:
    """For each order's name, the file to read: that which `--output` would call so."""
    return [_filled(pattern, stem, several=False) for stem in _file_stems(names)]


def _filled(pattern: Path, stem: str, several: bool) -> Path:
    if PLACEHOLDER in str(pattern):
        return Path(str(pattern).replace(PLACEHOLDER, stem))
    return pattern.with_stem(f"{pattern.stem}-{stem}") if several else pattern


def _file_stems(names: Sequence[str]) -> list[str]:
    """An order's name comes from a file, so it must not choose a folder or meet another's."""
    stems: dict[str, str] = {}
    for name in names:
        stem = plain = re.sub(r"[^\w.-]+", "_", name)[:50].strip(".") or "order"
        number = 1
        while stem.casefold() in stems:
            number += 1
            stem = f"{plain}-{number}"
        stems[stem.casefold()] = stem
    return list(stems.values())


def _check_folder(path: Path, *, create: bool) -> None:
    try:
        if create:
            path.parent.mkdir(parents=True, exist_ok=True)
        if not path.parent.is_dir():
            raise InputError(f"{path}: cannot be written: there is no folder {path.parent}")
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from error
