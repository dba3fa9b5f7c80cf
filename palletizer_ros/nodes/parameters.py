"""ROS parameters made from the settings of a dataclass, in SI units."""

from __future__ import annotations

import os
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, TypeVar

from rcl_interfaces.msg import (
    FloatingPointRange,
    IntegerRange,
    ParameterDescriptor,
    SetParametersResult,
)
from rclpy.node import Node
from rclpy.parameter import Parameter

from ..model import InputError, Pallet, Setting, settings_of
from ..model.settings import setting

Group = TypeVar("Group")


@dataclass(frozen=True, kw_only=True)
class Storage:
    journal_dir: str = setting(
        str, "", "the journal's folder; empty: one for each namespace under ROS_HOME"
    )


def journal_dir(node: Node) -> Path:
    """Declare the parameter `journal_dir`, and return the folder that it stands for."""
    if given := declare(node, Storage).journal_dir:
        return Path(given)
    home = Path(os.environ.get("ROS_HOME") or "~/.ros").expanduser()
    return home / "palletizer" / ("cell" + node.get_namespace().rstrip("/").replace("/", "."))


def declare(node: Node, group: type[Group], *, changeable: Collection[str] = ()) -> Group:
    """Declare a parameter for each setting of `group`, and return their values as one.

    Only the `changeable` ones may be set while the node runs; `follow` them.
    """
    values = {
        entry.field: _declare(node, group, entry, read_only=entry.name not in changeable)
        for entry in settings_of(group)
    }
    return group(**values)


def declare_variant(node: Node, prefix: str, usual: Any, names: Collection[str]) -> Any:
    """`usual`, with the settings that are named taken from the parameters `prefix.name`."""
    values = {}
    for entry in settings_of(usual):
        if entry.name in names:
            own = replace(entry, name=f"{prefix}.{entry.name}", default=getattr(usual, entry.field))
            values[entry.field] = _declare(node, type(usual), own, read_only=True)
    return replace(usual, **values)


def is_given(node: Node, name: str) -> bool:
    """Whether the node was started with a parameter. Ask before it is declared."""
    return _given(node, name, None) is not None


def _given(node: Node, name: str, default: Any) -> Any:
    # Declared with no type, so that `effort:=0` may stand for 0.0.
    given = node.declare_parameter(name, default, ParameterDescriptor(dynamic_typing=True)).value
    node.undeclare_parameter(name)
    return given


def _declare(node: Node, group: type, entry: Setting, *, read_only: bool) -> Any:
    value = in_si(entry).checked(_given(node, entry.name, in_si(entry).default))
    descriptor = _descriptor(in_si(entry), read_only=read_only)
    node.declare_parameter(entry.name, value, descriptor, ignore_override=True)
    return _from_si(group, entry, value)


def follow(
    node: Node,
    groups: Sequence[Any],
    apply: Callable[..., None],
    check: Callable[..., object] = lambda *_: None,
) -> None:
    """Call `apply(*groups)` with the new values after each change. Call this once for a node.

    A change is refused when a group, or `check(*groups)`, raises InputError.
    """
    current = list(groups)
    known = {entry.name: in_si(entry) for group in groups for entry in settings_of(group)}

    def widened(parameter: Parameter) -> Parameter:
        entry = known.get(parameter.name)
        if entry and entry.kind is float and type(parameter.value) is int:
            return Parameter(parameter.name, value=float(parameter.value))
        return parameter

    def validate(parameters: list[Parameter]) -> SetParametersResult:
        try:
            check(*(_changed(group, parameters) for group in current))
        except InputError as error:
            return SetParametersResult(successful=False, reason=str(error))
        return SetParametersResult(successful=True)

    def adopt(parameters: list[Parameter]) -> None:
        current[:] = [_changed(group, parameters) for group in current]
        apply(*current)

    node.add_pre_set_parameters_callback(lambda parameters: list(map(widened, parameters)))
    node.add_on_set_parameters_callback(validate)
    node.add_post_set_parameters_callback(adopt)


def _changed(group: Any, parameters: list[Parameter]) -> Any:
    given = {parameter.name: parameter.value for parameter in parameters}
    values = {
        entry.field: _from_si(type(group), entry, in_si(entry).checked(given[entry.name]))
        for entry in settings_of(group)
        if entry.name in given
    }
    return replace(group, **values)


def in_si(entry: Setting) -> Setting:
    """A setting as its parameter has it: metres for millimetres, and a value for unset."""
    if entry.default is None and entry.kind is str:
        entry = replace(entry, default="", choices=entry.choices and (*entry.choices, ""))
    elif entry.default is None and entry.low == 0:  # 0 means something of its own
        entry = replace(entry, default=entry.kind(-1), low=-1, help=f"{entry.help}; -1: unset")
    elif entry.default is None:
        entry = replace(entry, default=entry.kind(), low=0, help=f"{entry.help}; 0: none")
    if entry.unit == "mm":
        default, low, high = (
            None if value is None else value / 1000
            for value in (entry.default, entry.low, entry.high)
        )
        entry = replace(entry, kind=float, unit="m", default=default, low=low, high=high)
    return entry


def values_of(group: Any) -> dict[str, Any]:
    """The parameters that would give a node these settings."""
    values = {}
    for entry in settings_of(group):
        value = getattr(group, entry.field)
        if value is None:
            values[entry.name] = in_si(entry).default
        else:
            values[entry.name] = value / 1000 if entry.unit == "mm" else value
    return values


def _from_si(group: type, entry: Setting, value: Any) -> Any:
    if entry.default is None and value == in_si(entry).default:
        return None
    if entry.unit != "mm":
        return value
    return value * 1000 if group is Pallet else round(value * 1000)  # a pallet rounds itself down


def _descriptor(entry: Setting, *, read_only: bool) -> ParameterDescriptor:
    descriptor = ParameterDescriptor(
        description=f"{entry.help} ({entry.unit})" if entry.unit else entry.help,
        additional_constraints=f"one of {', '.join(entry.choices)}" if entry.choices else "",
        read_only=read_only,
    )
    if entry.low is None or entry.high is None:
        return descriptor
    if entry.kind is int:
        span = IntegerRange(from_value=int(entry.low), to_value=int(entry.high))
        descriptor.integer_range = [span]
    else:
        span = FloatingPointRange(from_value=float(entry.low), to_value=float(entry.high))
        descriptor.floating_point_range = [span]
    return descriptor
