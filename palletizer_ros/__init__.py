"""Stack mixed boxes on pallets: `plan()` for a whole order, `Palletizer` for boxes as they come."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .model import Arm, Box, InputError, Options, Pallet, Placement, Plan, Rules, Stack, Unplaced

if TYPE_CHECKING:
    from .planning import Explanation, Palletizer, plan

__version__ = "0.1.0"

__all__ = [
    "Arm",
    "Box",
    "Explanation",
    "InputError",
    "Options",
    "Pallet",
    "Palletizer",
    "Placement",
    "Plan",
    "Rules",
    "Stack",
    "Unplaced",
    "plan",
]


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that importing a message or asking for help does not load numpy.
    if name in ("Explanation", "Palletizer", "plan"):
        return getattr(import_module(".planning", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
