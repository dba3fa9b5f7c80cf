"""Stack mixed boxes on pallets: `plan()` for a whole order, `Palletizer` for boxes as they come."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .model import (
    Arm,
    Box,
    InputError,
    Options,
    Order,
    Pallet,
    Placement,
    Plan,
    Rules,
    Stack,
    Unplaced,
)

if TYPE_CHECKING:
    from .planning import Close, Explanation, Palletizer, Put, Stations, Wait, plan

__version__ = "0.1.0"

__all__ = [
    "Arm",
    "Box",
    "Close",
    "Explanation",
    "InputError",
    "Options",
    "Order",
    "Pallet",
    "Palletizer",
    "Placement",
    "Plan",
    "Put",
    "Rules",
    "Stack",
    "Stations",
    "Unplaced",
    "Wait",
    "plan",
]


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that importing a message or asking for help does not load numpy.
    if name in __all__:
        return getattr(import_module(".planning", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
