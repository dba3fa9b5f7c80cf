"""Online: what may come next, from the stream so far, a manifest, or a plan to follow."""

from .expected import Expected, expected_of, planned_placements
from .listed import InSequence, Shuffled
from .stream import Stream

Futures = Stream | Shuffled | InSequence

__all__ = [
    "Expected",
    "Futures",
    "InSequence",
    "Shuffled",
    "Stream",
    "expected_of",
    "planned_placements",
]
