"""Online: what may come next, from the stream so far, a manifest, or a plan to follow."""

from .expected import Expected, as_planned, expected_of
from .listed import InSequence, Shuffled
from .stream import Stream

Futures = Stream | Shuffled | InSequence

__all__ = [
    "Expected",
    "Futures",
    "InSequence",
    "Shuffled",
    "Stream",
    "as_planned",
    "expected_of",
]
