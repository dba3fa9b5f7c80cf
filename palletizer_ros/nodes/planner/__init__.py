"""`planner_node`: the cell on ROS."""

from .node import main

__all__ = ["main"]
