"""Layers of like boxes."""

from .layers import lay_courses, layers_of, stack_run
from .runs import next_in_run

__all__ = ["lay_courses", "layers_of", "next_in_run", "stack_run"]
