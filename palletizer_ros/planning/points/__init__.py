"""How fit a place is: the networks' weights, and what they see. The kernel finds the places."""

from .explanation import Explanation, explain
from .weights import load_weights, regime_of

__all__ = ["Explanation", "explain", "load_weights", "regime_of"]
