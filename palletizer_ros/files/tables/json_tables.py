"""Orders in JSON: a list of boxes, an object that holds one, several of those, or BED-BPP's."""

from __future__ import annotations

from typing import Any

from ..columns import folded
from ..findings import Findings, quoted
from ..plans.plan_json import is_plan
from .table import MAX_COLUMNS, MAX_ROWS, TOO_LONG, Row, Table, as_cell

_BOX_LISTS = ("boxes", "items", "cartons")
_ORDER_NAMES = ("id", "name")


def json_tables(document: Any, findings: Findings) -> list[Table]:
    if is_plan(document):
        raise findings.refusal("is a plan, not an order; give it to `palletize check` or `report`")
    if isinstance(document, dict) and isinstance(document.get("orders"), (list, dict)):
        _warn_unread(document, ("orders",), findings)
        document = document["orders"]
    if _holds_boxes(document):
        return [_order(document, "", findings)]
    if isinstance(document, dict) and document:
        if all(isinstance(order, list) or _holds_boxes(order) for order in document.values()):
            return [_order(order, name, findings) for name, order in document.items()]
    elif isinstance(document, list) and document and all(map(_holds_boxes, document)):
        names = [
            next((o[key] for key in _ORDER_NAMES if key in o), n) for n, o in enumerate(document, 1)
        ]
        return [
            _order(order, str(name), findings) for name, order in zip(names, document, strict=True)
        ]
    elif isinstance(document, list):
        return [_order(document, "", findings)]
    raise findings.refusal('must be a list of boxes, or an object with such a list under "boxes"')


def _list_key(order: dict[str, Any]) -> str | None:
    return next((k for k in order if folded(k) in _BOX_LISTS and isinstance(order[k], list)), None)


def _holds_boxes(order: Any) -> bool:
    return isinstance(order, dict) and bool(
        _list_key(order) or isinstance(order.get("item_sequence"), dict)
    )


def _order(order: Any, name: str, findings: Findings) -> Table:
    prefix = f"order {quoted(name)}, " if name else ""
    if isinstance(order, list):
        entries = order
    elif key := _list_key(order):
        _warn_unread(order, (key, *_ORDER_NAMES), findings)
        entries = order[key]
    else:
        entries = _bed_bpp(order)
    if len(entries) > MAX_ROWS:
        raise findings.refusal(TOO_LONG, prefix.rstrip(", "))
    places = [f"{prefix}entry {number}" for number in range(1, len(entries) + 1)]
    if all(isinstance(entry, list) for entry in entries):
        rows = [Row(at, list(map(as_cell, e))) for at, e in zip(places, entries, strict=True)]
        return Table(rows=rows, name=name, decimal=".")
    objects = [entry if isinstance(entry, dict) else {"entry": entry} for entry in entries]
    keys = list(dict.fromkeys(key for entry in objects for key in entry))
    if len(keys) > MAX_COLUMNS:
        raise findings.refusal(f"its boxes have more than {MAX_COLUMNS} different keys")
    rows = [Row(prefix.rstrip(", "), list(keys))]
    for place, entry in zip(places, objects, strict=True):
        rows.append(Row(place, [as_cell(_flat(entry.get(key))) for key in keys]))
    return Table(rows=rows, name=name, decimal=".", doubt=_other_carrier(order, name), keyed=True)


def _other_carrier(order: Any, name: str) -> str:
    """BED-BPP names what each order goes on, but not its size."""
    properties = order.get("properties") if isinstance(order, dict) else None
    target = properties.get("target") if isinstance(properties, dict) else None
    if target in (None, "euro-pallet"):
        return ""
    return (
        f"order {quoted(name)} is meant for a {quoted(str(target))}; only --pallet sets the carrier"
    )


def _flat(value: Any) -> Any:
    return "x".join(map(str, value)) if isinstance(value, list) else value


def _bed_bpp(order: dict[str, Any]) -> list[Any]:
    """There "id" is the article's, and the key is the box's place in the sequence."""
    items = list(order["item_sequence"].items())
    if not all(isinstance(item, dict) for _, item in items):
        return [item for _, item in items]
    if all(isinstance(item.get("sequence"), int) for _, item in items):
        items.sort(key=lambda pair: pair[1]["sequence"])
    unused = ("id", "product_group", "sequence")
    return [{"id": key, **{k: item[k] for k in item if k not in unused}} for key, item in items]


def _warn_unread(entry: dict[str, Any], read: tuple[str, ...], findings: Findings) -> None:
    if unread := [quoted(key) for key in entry if key not in read]:
        findings.warn(f"keys that are not read: {', '.join(unread)}")
