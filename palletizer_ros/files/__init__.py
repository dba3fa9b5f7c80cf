"""Orders in; plans, pick lists and pages out."""

from ..generated import random_boxes
from .dialect import Dialect
from .orders.reading import Order, read_order, read_orders, scan_orders
from .orders.stream import read_stream
from .plans.storage import read_plan, write_plan

__all__ = [
    "Dialect",
    "Order",
    "random_boxes",
    "read_order",
    "read_orders",
    "read_plan",
    "read_stream",
    "scan_orders",
    "write_plan",
]
