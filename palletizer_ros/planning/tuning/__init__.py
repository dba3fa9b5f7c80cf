"""Tuning of the planner's weights; `palletize tune` is its door."""

from .cells import Cell
from .tuner import tune

__all__ = ["Cell", "tune"]
