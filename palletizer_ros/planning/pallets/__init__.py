"""Which pallet each box of an order goes on."""

from .any_order import stack_in_any_order
from .as_they_come import Line
from .watch import Watch

__all__ = ["Line", "Watch", "stack_in_any_order"]
