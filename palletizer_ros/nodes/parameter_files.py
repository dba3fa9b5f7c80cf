"""Parameter files, merged so that the later one wins.

ROS merges them by key, in the order in which each key first appears. So a later file's `/**`
loses to an earlier file's `/**/planner_node` once anything has been set for `/**`.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from copy import deepcopy
from pathlib import Path
from typing import Any

import yaml
from yaml.representer import SafeRepresenter

from ..model import InputError

_SECTION = "ros__parameters"
_WILDCARDS = {"*": r"/\w+", "**": r"(/\w+)*"}


class NodeParameters:
    """What one node is to be started with.

    A file's values stay as they were written, because ROS and PyYAML read `1e-3` differently.
    """

    def __init__(self, node: str) -> None:
        self._node = node  # its full name
        self._values: dict[str, yaml.Node] = {}

    def __bool__(self) -> bool:
        return bool(self._values)

    def set(self, values: Mapping[str, Any]) -> None:
        for name, value in values.items():
            # Quoted, or ROS would take text such as 'y' or '1e3' for another type.
            style = '"' if isinstance(value, str) else None
            self._values[name] = SafeRepresenter(default_style=style).represent_data(value)

    def read(self, file: str | Path) -> None:
        """Take every section of a file that names the node, from top to bottom."""
        for key, section in _sections(_load(Path(file)), file):
            if _names(key, self._node):
                self._values.update(_flattened(section))

    def get(self, name: str, kind: type, default: Any = None) -> Any:
        """As text or as a number. One that may not be set needs a default."""
        if default is not None and name not in self._values:
            return default
        value = self._values[name].value
        try:
            return kind(value)
        except (TypeError, ValueError):
            raise InputError(f"{name} must be a number, not {value!r}") from None

    def write(self, file: Path) -> Path:
        document = _mapping({"/**": _mapping({_SECTION: _mapping(self._values)})})
        file.write_text(yaml.serialize(document, allow_unicode=True), encoding="utf-8")
        return file


def _load(file: Path) -> yaml.Node | None:
    if not file.is_file():
        raise InputError(f"there is no parameter file {file}")
    try:
        with file.open("rb") as stream:
            return yaml.compose(stream)
    except (OSError, yaml.YAMLError) as error:
        raise InputError(f"cannot read the parameter file {file}: {error}") from error


def _sections(
    level: yaml.Node | None, file: str | Path, key: str = ""
) -> Iterator[tuple[str, yaml.MappingNode]]:
    """Each `ros__parameters`, with the key above it. Nested keys are joined as in a namespace."""
    if level is None:
        return
    if not isinstance(level, yaml.MappingNode):
        raise InputError(
            f"{file}: {key or 'every parameter'} must stand under a node's name and {_SECTION}"
        )
    for name, below in level.value:
        if name.value != _SECTION:
            yield from _sections(below, file, f"{key}/{name.value}" if key else name.value)
        elif not key:
            raise InputError(f"{file}: {_SECTION} must stand under a node's name, or under /**")
        elif isinstance(below, yaml.MappingNode):
            yield key, below
        elif below.value:
            raise InputError(f"{file}: {_SECTION} of {key} must hold lines of 'name: value'")


def _names(key: str, node: str) -> bool:
    """Whether a key stands for a node. One with no leading slash does so in any namespace."""
    parts = filter(None, key.split("/"))
    pattern = "".join(_WILDCARDS.get(part) or "/" + re.escape(part) for part in parts)
    namespace = "" if key.startswith("/") else _WILDCARDS["**"]
    return re.fullmatch(namespace + pattern, node) is not None


def _flattened(group: yaml.MappingNode, prefix: str = "") -> Iterator[tuple[str, yaml.Node]]:
    for name, value in group.value:
        if isinstance(value, yaml.MappingNode):
            yield from _flattened(value, f"{prefix}{name.value}.")
        else:
            # A copy: a value used twice would be written as an alias, which ROS cannot read.
            yield prefix + name.value, deepcopy(value)


def _mapping(entries: Mapping[str, yaml.Node]) -> yaml.MappingNode:
    pairs = [(yaml.ScalarNode("tag:yaml.org,2002:str", name), entries[name]) for name in entries]
    return yaml.MappingNode("tag:yaml.org,2002:map", pairs)
