"""A serialized message as plain objects with the message's fields.

rclpy builds every nested message several times over, first with its defaults. For the state of a
full cell that would take a fifth of the half second in which the page must show a change.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from importlib import import_module
from struct import Struct
from types import SimpleNamespace
from typing import Any

from rclpy.serialization import deserialize_message
from rosidl_parser.definition import AbstractSequence, AbstractString, NamespacedType

# Takes the bytes and a position, and gives a value and the position after it.
_Reader = Callable[[bytes, int], tuple[Any, int]]

_PLAIN_CDR = b"\x00\x01"  # little-endian; it begins the header
_HEADER = 4  # bytes
_FORMATS = {
    "boolean": "?",
    "uint8": "B",
    "int32": "i",
    "uint32": "I",
    "int64": "q",
    "uint64": "Q",
    "float": "f",
    "double": "d",
}


def unpack(packed: bytes, kind: Any) -> Any:
    if not packed.startswith(_PLAIN_CDR):
        return deserialize_message(packed, kind)
    return _message(kind)(packed[_HEADER:], 0)[0]


@cache
def _message(kind: Any) -> _Reader:
    names = kind.get_fields_and_field_types()
    fields = list(zip(names, map(_reader, kind.SLOT_TYPES), strict=True))

    def read(data: bytes, at: int) -> tuple[Any, int]:
        values = {}
        for name, read_field in fields:
            values[name], at = read_field(data, at)
        return SimpleNamespace(**values), at

    return read


def _reader(slot: Any) -> _Reader:
    if isinstance(slot, NamespacedType):
        return _message(getattr(import_module(".".join(slot.namespaces)), slot.name))
    if isinstance(slot, AbstractSequence):
        return _sequence(_reader(slot.value_type))
    if isinstance(slot, AbstractString):
        return _string
    return _number(_FORMATS[slot.typename])


def _number(code: str) -> _Reader:
    layout = Struct(f"<{code}")
    size, unpack_from = layout.size, layout.unpack_from

    def read(data: bytes, at: int) -> tuple[Any, int]:
        at += -at % size  # a number is aligned to its own size
        return unpack_from(data, at)[0], at + size

    return read


_length = _number("I")


def _string(data: bytes, at: int) -> tuple[str, int]:
    length, at = _length(data, at)  # with a closing NUL
    return data[at : at + length - 1].decode(errors="replace"), at + length


def _sequence(read_item: _Reader) -> _Reader:
    def read(data: bytes, at: int) -> tuple[Any, int]:
        length, at = _length(data, at)
        items = []
        for _ in range(length):
            item, at = read_item(data, at)
            items.append(item)
        return items, at

    return read
