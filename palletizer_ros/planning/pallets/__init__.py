"""Which pallet each box of an order goes on."""

from .any_order import stack_in_any_order
from .as_they_come import stack_as_they_come
from .watch import Watch

__all__ = ["Watch", "stack_as_they_come", "stack_in_any_order"]
