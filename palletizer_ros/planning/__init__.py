"""The planner: `plan` for a whole order, and `Palletizer` or `Stations` for boxes as they come."""

from .palletizer import Palletizer
from .points import Explanation
from .stations import Close, Put, Stations, Wait
from .whole_order import plan

__all__ = ["Close", "Explanation", "Palletizer", "Put", "Stations", "Wait", "plan"]
