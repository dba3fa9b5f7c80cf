"""Check any stack against the rules. Shares no logic with the planner, whose work it judges."""

from .acceleration import acceleration_limit
from .fault import Fault
from .stack import check_plan, check_stack

__all__ = ["Fault", "acceleration_limit", "check_plan", "check_stack"]
