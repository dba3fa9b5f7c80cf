"""The planner. Its doors are `plan` for a whole order and `Palletizer` for boxes as they come."""

from .palletizer import Palletizer
from .planner import plan

__all__ = ["Palletizer", "plan"]
