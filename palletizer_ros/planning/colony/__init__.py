"""The tuned ant colony: the order, orientations and points for a whole pallet."""

from .fill import WORK, fill_pallet

__all__ = ["WORK", "fill_pallet"]
