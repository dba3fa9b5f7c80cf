"""The paper's two methods, as published: its point strategy, and its hybrid ant colony."""

from .methods import Paper, fill_pallet

__all__ = ["Paper", "fill_pallet"]
