"""The planner. Its doors are `plan` for a whole order and `Palletizer` for boxes as they come."""

from .palletizer import Palletizer
from .points import Explanation
from .whole_order import plan

__all__ = ["Explanation", "Palletizer", "plan"]
