"""Online: what may come next, and which move fares best on it."""

from .race import FIELD, Race
from .stream import Futures

__all__ = ["FIELD", "Futures", "Race"]
