"""Flags made from the model's settings. A flag that is not given leaves no value behind."""

from __future__ import annotations

import argparse
from dataclasses import replace
from typing import Any, TypeVar

from ..files import Dialect
from ..model import PRESETS, Pallet, Setting, settings_of

Group = TypeVar("Group")

COLUMN_HELP = (
    "names a column that is not recognised, or with ignore=HEADER passes it over; may be repeated"
)
_PLACEHOLDERS = {int: "N", float: "X", str: "NAME"}


def add_settings(parser: argparse.ArgumentParser, title: str, group: type) -> Any:
    """Add a flag for each setting of a dataclass, and return their section of the help."""
    section = parser.add_argument_group(title)
    if group is Pallet:
        presets = ", ".join(PRESETS)
        section.add_argument(
            "--pallet",
            help=f"LxWxH in mm, or as in 48x40x60in, or one of {presets} (default: euro)",
        )
    for entry in flagged(group):
        details: dict[str, Any] = {"action": argparse.BooleanOptionalAction}
        if entry.kind is not bool:
            metavar = entry.unit.upper().replace("²", "2") or _PLACEHOLDERS[entry.kind]
            details = {"choices": entry.choices} if entry.choices else {"metavar": metavar}
            details["type"] = entry.kind
        section.add_argument(
            entry.flag, dest=entry.name, default=argparse.SUPPRESS, help=_help(entry), **details
        )
    return section


def add_dialect(parser: argparse.ArgumentParser, title: str) -> None:
    add_settings(parser, title, Dialect).add_argument(
        "--column", action="append", default=[], metavar="NAME=HEADER", help=COLUMN_HELP
    )


def dialect_of(args: argparse.Namespace) -> Dialect:
    return with_flags(Dialect(column=args.column), args)


def flagged(group: Any) -> list[Setting]:
    """The settings that have a flag of their own: `--pallet` gives all three of its sizes."""
    return [entry for entry in settings_of(group) if not entry.name.startswith("pallet.")]


def with_flags(base: Group, args: argparse.Namespace) -> Group:
    """`base`, changed by the flags that were given."""
    start: Any = base
    if isinstance(base, Pallet) and args.pallet is not None:
        start = Pallet.parse(args.pallet)
        if args.pallet.strip().lower() not in PRESETS:  # sizes alone say nothing about weights
            start = replace(start, max_weight=base.max_weight, weight=base.weight)
    given = {
        entry.field: getattr(args, entry.name) for entry in flagged(base) if entry.name in args
    }
    changed: Group = replace(start, **given)
    return changed


def shown_default(entry: Setting) -> str:
    if entry.default is None:
        return ""
    if entry.kind is bool:
        return "on" if entry.default else "off"
    text = f"{entry.default:g}" if entry.kind is float else str(entry.default)
    return f"the preset's, else {text}" if entry.name == "max_weight" else text


def _help(entry: Setting) -> str:
    default = shown_default(entry)
    return (f"{entry.help} (default: {default})" if default else entry.help).replace("%", "%%")
