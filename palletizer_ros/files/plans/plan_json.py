"""The JSON plan. Every later release must still open each version that was ever written."""

from __future__ import annotations

import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, replace
from typing import Any, TypeVar

from ...model import Arm, Box, InputError, Pallet, Placement, Plan, Rules, Stack, Unplaced
from .planned_sizes import placed_within

FORMAT = "palletizer-plan"
VERSION = 1

_PALLET_KEYS = {"max_weight_kg": "max_weight", "weight_kg": "weight"}
_BOX_KEYS = {"weight_kg": "weight", "max_load_kg": "max_load", "sku": "sku", "upright": "upright"}
_EXACT_KEY = {"exact_size_mm": "exact_size"}  # written only where a size was rounded
# Written only where they are set, since the first release refuses a rule that it does not know.
_LATER_RULES = ("size_tolerance", "max_rise")
_ENCODER = json.JSONEncoder(ensure_ascii=False)

_Settings = TypeVar("_Settings", Rules, Arm)


def to_json(plan: Plan) -> str:
    document = {
        "format": FORMAT,
        "version": VERSION,
        "pallet": _fields(plan.pallet, _PALLET_KEYS),
        "rules": _rules(plan.rules),
        "arm": asdict(plan.arm),
        "pallets": [
            {
                **_fields(stack.pallet, _PALLET_KEYS),
                "placements": [_step(placement) for placement in stack.placements],
            }
            for stack in plan.stacks
        ],
        "unplaced": [{"box": left.box.id, "reason": left.reason} for left in plan.unplaced],
        "boxes": {box.id: _box(box) for box in _boxes(plan)},
    }
    return _laid_out(document, "") + "\n"


def _rules(rules: Rules) -> dict[str, Any]:
    values = asdict(rules)
    return {name: value for name, value in values.items() if value or name not in _LATER_RULES}


def _boxes(plan: Plan) -> Iterator[Box]:
    yield from (placement.box for stack in plan.stacks for placement in stack.placements)
    yield from (left.box for left in plan.unplaced)


def _fields(thing: Box | Pallet, keys: dict[str, str]) -> dict[str, Any]:
    return {"size_mm": thing.size, **{key: getattr(thing, field) for key, field in keys.items()}}


def _box(box: Box) -> dict[str, Any]:
    entry = _fields(box, _BOX_KEYS)
    return entry if box.exact_size == box.size else {**entry, "exact_size_mm": box.exact_size}


def _step(placement: Placement) -> dict[str, Any]:
    step = {"box": placement.box.id, "position_mm": placement.position, "size_mm": placement.size}
    return {**step, "grip_offset_mm": placement.grip_offset} if any(placement.grip_offset) else step


def _laid_out(value: Any, indent: str) -> str:
    """JSON with one box to a line, so that plans can be read and compared."""
    parts = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    if not any(isinstance(part, (dict, list)) for part in parts):
        return _ENCODER.encode(value)
    inner = indent + "  "
    lines = [_laid_out(part, inner) for part in parts]
    if isinstance(value, dict):
        lines = [f"{_laid_out(key, '')}: {line}" for key, line in zip(value, lines, strict=True)]
    opening, closing = "{}" if isinstance(value, dict) else "[]"
    return f"{opening}\n{inner}" + f",\n{inner}".join(lines) + f"\n{indent}{closing}"


def is_plan(document: Any) -> bool:
    return isinstance(document, dict) and document.get("format") == FORMAT


def from_document(document: Any, size_tolerance: int = 0) -> Plan:
    """Make a plan from parsed JSON. Keys that a later release may have added are passed over."""
    if not is_plan(document):
        raise InputError(f'this is not a plan: it lacks "format": "{FORMAT}"')
    version = document.get("version")
    if type(version) is not int or version != VERSION:
        raise InputError(f"the plan is version {version!r}; this release reads version {VERSION}")
    rules, arm = _settings(document, "rules", Rules), _settings(document, "arm", Arm)
    rules = replace(rules, size_tolerance=rules.size_tolerance or size_tolerance)
    boxes = {}
    for name, entry in _part(document, "boxes", dict, {}).items():
        with _at(f"box {name!r}"):
            boxes[name] = Box(id=name, **_arguments(entry, _BOX_KEYS | _EXACT_KEY))
    stacks = []
    for number, entry in enumerate(_part(document, "pallets", list), start=1):
        with _at(f"pallet {number}"):
            stacks.append(_stack(entry, boxes, rules.size_tolerance))
    unplaced = []
    for number, entry in enumerate(_part(document, "unplaced", list, []), start=1):
        with _at(f"unplaced {number}"):
            box = _known(boxes, _part(entry, "box", str))
            unplaced.append(Unplaced(box=box, reason=_part(entry, "reason", str)))
    pallet = stacks[0].pallet if stacks else Pallet()
    if "pallet" in document:
        with _at("pallet"):
            pallet = Pallet(**_arguments(document["pallet"], _PALLET_KEYS))
    return Plan(pallet=pallet, rules=rules, arm=arm, stacks=tuple(stacks), unplaced=tuple(unplaced))


def _stack(entry: Any, boxes: dict[str, Box], size_tolerance: int) -> Stack:
    placements = []
    for number, step in enumerate(_part(entry, "placements", list), start=1):
        with _at(f"placement {number}"):
            name = _part(step, "box", str)
            placements.append(
                placed_within(
                    size_tolerance,
                    # Another tool's plan may give no box data at all.
                    box=_known(boxes, name) if boxes else Box(id=name, **_arguments(step, {})),
                    position=tuple(_part(step, "position_mm", list)),
                    size=tuple(_part(step, "size_mm", list)),
                    grip_offset=tuple(_part(step, "grip_offset_mm", list, [0, 0])),
                )
            )
    return Stack(pallet=Pallet(**_arguments(entry, _PALLET_KEYS)), placements=tuple(placements))


def _known(boxes: dict[str, Box], name: str) -> Box:
    if name not in boxes:
        raise InputError(f'"boxes" has no entry for {name!r}')
    return boxes[name]


def _arguments(entry: Any, keys: dict[str, str]) -> dict[str, Any]:
    size = _part(entry, "size_mm", list)
    if len(size) != 3:
        raise InputError(f'"size_mm" must be 3 numbers, not {len(size)}')
    edges = dict(zip(("length", "width", "height"), size, strict=True))
    return {**edges, **{field: entry[key] for key, field in keys.items() if key in entry}}


def _settings(document: dict[str, Any], key: str, group: type[_Settings]) -> _Settings:
    given = _part(document, key, dict, {})
    with _at(key):
        # A rule that cannot be checked must not pass for kept.
        if unknown := sorted(given.keys() - asdict(group()).keys()):
            raise InputError(f"this release does not know {', '.join(map(repr, unknown))}")
        return group(**given)


def _part(entry: Any, key: str, kind: type, default: Any = None) -> Any:
    if not isinstance(entry, dict):
        raise InputError(f'an object with "{key}" is expected')
    value = entry.get(key, default)
    if not isinstance(value, kind):
        wanted = {"dict": "an object", "list": "a list", "str": "text"}[kind.__name__]
        raise InputError(f'"{key}" must be {wanted}' if key in entry else f'"{key}" is missing')
    return value


@contextmanager
def _at(place: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
