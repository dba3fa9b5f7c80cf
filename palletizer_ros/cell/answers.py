"""What the cell is told and what it answers. The numbers are those of the ROS services."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum

from ..model import InputError
from .records import Offer

UNKNOWN_BOX = "no box has the id"  # begins a refusal, by which the arm knows it
_MAX_WARNINGS = 3  # in one summary


class Outcome(IntEnum):
    """What became of a placement."""

    PLACED = 1
    RETURNED = 2
    LOST = 3
    UNREACHABLE = 4


class Result(IntEnum):
    """What became of a box that was handed over."""

    PLACED = 1
    PALLET_FULL = 2
    NEVER_FITS = 3
    INVALID = 4
    BUSY = 5
    NO_BOX = 6


class Cause(IntEnum):
    """Why a box is not taken."""

    INVALID = 1
    NEVER_FITS = 2
    ID_IN_USE = 3
    QUEUE_FULL = 4
    ORDER_CLOSED = 5


class RefusedBoxError(InputError):
    def __init__(self, cause: Cause, reason: str) -> None:
        super().__init__(reason)
        self.cause = cause


@dataclass(frozen=True)
class Answer:
    result: Result
    reason: str = ""
    offer: Offer | None = None
    confirmed: bool = False  # the box is on a pallet already
    station: int = 0  # whose pallet is full


def summary(warnings: Sequence[str]) -> str:
    """The first few, in one line."""
    more = len(warnings) - _MAX_WARNINGS
    return "; ".join(warnings[:_MAX_WARNINGS]) + (f"; and {more} more" if more > 0 else "")


def outcome_from(number: int) -> Outcome:
    try:
        return Outcome(number)
    except ValueError:
        known = ", ".join(f"{outcome.name}={outcome.value}" for outcome in Outcome)
        given = "unset" if number == 0 else number
        raise InputError(f"outcome is {given}; it must be one of {known}") from None
