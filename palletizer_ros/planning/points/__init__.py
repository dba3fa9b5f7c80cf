"""How fit a place is: the networks' weights, and what they see. The kernel finds the places."""

from .explanation import Explanation, explain
from .weights import Weights, interlock_of, load_weights, regime_of

__all__ = ["Explanation", "Weights", "explain", "interlock_of", "load_weights", "regime_of"]
