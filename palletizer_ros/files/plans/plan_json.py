"""The JSON plan. Every later release must still open each version that was ever written."""

from __future__ import annotations

import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, replace
from datetime import datetime
from typing import Any, TypeVar

from ...model import Arm, Box, InputError, Pallet, Placement, Plan, Rules, Stack, Unplaced
from ...model.box import EDGES
from ...model.units import finite
from .planned_sizes import placed_within
from .steps import steps_of

FORMAT = "palletizer-plan"
VERSION = 1

_PALLET_KEYS = {"max_weight_kg": "max_weight", "weight_kg": "weight"}
_BOX_KEYS = {"weight_kg": "weight", "max_load_kg": "max_load", "sku": "sku", "upright": "upright"}
_EXACT_KEY = {"exact_size_mm": "exact_size"}  # written only where a size was rounded
# Written only where they are set, since the first release refuses a rule that it does not know.
_LATER_RULES = ("size_tolerance", "max_rise", "deck_overhang", "max_payload")
# A reader passes over a box's key that it does not know. So those in use are also listed among the
# rules, as "box_rules", where a release that cannot check them refuses them.
BOX_RULES = ("upright_edges", "stack_class", "stop", "order_id")
_ENCODER = json.JSONEncoder(ensure_ascii=False)

_Settings = TypeVar("_Settings", Rules, Arm)


def to_json(plan: Plan) -> str:
    steps = {placed.box.id: step for step, (_, placed) in enumerate(plan.sequence, start=1)}
    document = {
        "format": FORMAT,
        "version": VERSION,
        "pallet": _fields(plan.pallet, _PALLET_KEYS),
        "rules": _rules(plan),
        "arm": _written(plan.arm),
        "pallets": [
            {
                **_fields(stack.pallet, _PALLET_KEYS),
                **_history(stack),
                "placements": [_step(placed, steps[placed.box.id]) for placed in stack.placements],
            }
            for stack in plan.stacks
        ],
        "unplaced": [{"box": left.box.id, "reason": left.reason} for left in plan.unplaced],
        "boxes": {box.id: _box(box) for box in _boxes(plan)},
    }
    return _laid_out(document, "") + "\n"


def _written(settings: Rules | Arm) -> dict[str, Any]:
    values = asdict(settings)
    return {name: value for name, value in values.items() if value or name not in _LATER_RULES}


def _rules(plan: Plan) -> dict[str, Any]:
    rules = _written(plan.rules)
    boxes = [placement.box for stack in plan.stacks for placement in stack.placements]
    binds = {
        "upright_edges": any(box.upright_edges not in ("", EDGES) for box in boxes),
        "stack_class": any(box.stack_class is not None for box in boxes),
        "stop": any(box.stop is not None for box in boxes),
        "order_id": len({box.order_id for box in boxes}) > 1,
    }
    in_use = tuple(name for name in BOX_RULES if binds[name])
    return {**rules, "box_rules": in_use} if in_use else rules


def _history(stack: Stack) -> dict[str, Any]:
    """Where, when and how it came about."""
    known = {
        "id": stack.id,
        "finished": stack.finished and stack.finished.isoformat(),
        "rounds": tuple(stack.rounds),
    }
    return {"station": stack.station, **{key: value for key, value in known.items() if value}}


def _boxes(plan: Plan) -> Iterator[Box]:
    yield from (placement.box for stack in plan.stacks for placement in stack.placements)
    yield from (left.box for left in plan.unplaced)


def _fields(thing: Box | Pallet, keys: dict[str, str]) -> dict[str, Any]:
    return {"size_mm": thing.size, **{key: getattr(thing, field) for key, field in keys.items()}}


def _box(box: Box) -> dict[str, Any]:
    entry = _fields(box, _BOX_KEYS)
    entry |= {key: value for key in BOX_RULES if (value := getattr(box, key)) not in (None, "")}
    return entry if box.exact_size == box.size else {**entry, "exact_size_mm": box.exact_size}


def _step(placement: Placement, number: int) -> dict[str, Any]:
    step = {
        "step": number,
        "box": placement.box.id,
        "position_mm": placement.position,
        "size_mm": placement.size,
    }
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
    rules = _settings(_without_box_rules(_part(document, "rules", dict, {})), "rules", Rules)
    arm = _settings(_part(document, "arm", dict, {}), "arm", Arm)
    rules = replace(rules, size_tolerance=rules.size_tolerance or size_tolerance)
    boxes, keys = {}, _BOX_KEYS | _EXACT_KEY | {key: key for key in BOX_RULES}
    for name, entry in _part(document, "boxes", dict, {}).items():
        with _at(f"box {name!r}"):
            boxes[name] = Box(id=name, **_arguments(entry, keys))
    stacks, numbers = [], []
    for number, entry in enumerate(_part(document, "pallets", list), start=1):
        with _at(f"pallet {number}"):
            stacks.append(_stack(entry, boxes, rules.size_tolerance))
        numbers.append([step.get("step") for step in entry["placements"]])
    unplaced = []
    for number, entry in enumerate(_part(document, "unplaced", list, []), start=1):
        with _at(f"unplaced {number}"):
            box = _known(boxes, _part(entry, "box", str))
            unplaced.append(Unplaced(box=box, reason=_part(entry, "reason", str)))
    pallet = stacks[0].pallet if stacks else Pallet()
    if "pallet" in document:
        with _at("pallet"):
            pallet = Pallet(**_arguments(document["pallet"], _PALLET_KEYS))
    return Plan(
        pallet=pallet,
        rules=rules,
        arm=arm,
        stacks=tuple(stacks),
        unplaced=tuple(unplaced),
        steps=steps_of(numbers),
    )


def _stack(entry: Any, boxes: dict[str, Box], size_tolerance: int) -> Stack:
    placements = []
    for number, step in enumerate(_part(entry, "placements", list), start=1):
        with _at(f"placement {number}"):
            name = _part(step, "box", str)
            _count(step, "step")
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
    return Stack(
        pallet=Pallet(**_arguments(entry, _PALLET_KEYS)),
        placements=tuple(placements),
        station=_count(entry, "station"),
        id=_part(entry, "id", str, ""),
        finished=_time(entry, "finished"),
        rounds=tuple(finite("rounds", figure) for figure in _part(entry, "rounds", list, [])),
    )


def _count(entry: dict[str, Any], key: str) -> int:
    value = entry.get(key, 0)
    if type(value) is not int or value < 0:
        raise InputError(f'"{key}" must be a whole number, 0 or more, not {value!r:.40}')
    return value


def _time(entry: dict[str, Any], key: str) -> datetime | None:
    if entry.get(key) is None:
        return None
    text = _part(entry, key, str)
    try:
        return datetime.fromisoformat(text.replace("Z", "+00:00"))  # Python 3.10 knows no Z
    except ValueError:
        raise InputError(f'"{key}" must be a time in ISO 8601, not {text!r:.40}') from None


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


def _without_box_rules(rules: dict[str, Any]) -> dict[str, Any]:
    with _at("rules"):
        listed = _part(rules, "box_rules", list, [])
        if unknown := [name for name in listed if name not in BOX_RULES]:
            raise InputError(f"this release does not know {', '.join(map(repr, unknown))}")
    return {name: value for name, value in rules.items() if name != "box_rules"}


def _settings(given: dict[str, Any], key: str, group: type[_Settings]) -> _Settings:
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
