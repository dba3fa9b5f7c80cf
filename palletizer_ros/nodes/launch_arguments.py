"""A launch file's arguments, and which of them win over the user's parameter file."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path, PurePosixPath
from typing import Any

from .parameter_files import NodeParameters

Values = Mapping[str, Any]  # parameters, by name


class Given(dict[str, str]):
    """The value of each launch argument."""

    typed: frozenset[str] = frozenset()  # those that the user gave; the rest are defaults
    outer_namespace = ""  # of a launch file that includes ours

    def full_name(self, node: str) -> str:
        namespace = PurePosixPath("/", self.outer_namespace, self.get("namespace", ""))
        return str(namespace / node)


def parameters_for(
    node: str, given: Given, ours: Sequence[Path | Values], arguments: Mapping[str, Values]
) -> NodeParameters:
    """Our files and values, then the user's `params_file`, then the arguments that were typed.

    `arguments` holds the parameters that each launch argument stands for.
    """
    defaults = [values for name, values in arguments.items() if name not in given.typed]
    typed = [values for name, values in arguments.items() if name in given.typed]
    users = [Path(given["params_file"])] if given.get("params_file") else []
    parameters = NodeParameters(given.full_name(node))
    for layer in (*ours, *defaults, *users, *typed):
        if isinstance(layer, Path):
            parameters.read(layer)
        else:
            parameters.set(layer)
    return parameters


def namesakes(values: Values) -> dict[str, Values]:
    """For `parameters_for`: arguments that each set the parameter of their own name."""
    return {name: {name: value} for name, value in values.items()}
