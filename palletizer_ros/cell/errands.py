"""A change to the record that must first be checked against the whole stack."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from ..model import MAX_ID_LENGTH, InputError
from .records import Offer

Finding = TypeVar("Finding")


@dataclass(frozen=True, kw_only=True)
class Errand(Generic[Finding]):
    """On hundreds of boxes the check takes seconds, so it is apart from the change.

    Either part refuses with an InputError, and then nothing has changed.
    """

    check: Callable[[], Finding]  # shares nothing with the cell, so any thread may call it
    finish: Callable[[Finding], str]  # on the cell's thread; returns a warning, or nothing
    # Of the ledger. Once that has another, the finding is worthless. None: it never is.
    revision: int | None = None


def at_once(errand: Errand[Any] | None) -> str:
    """Do both parts on this thread. None stands for a change that needed no check."""
    return errand.finish(errand.check()) if errand else ""


def check_id(name: str, text: str) -> None:
    if len(text) > MAX_ID_LENGTH:
        raise InputError(f"{name} has {len(text)} characters; the limit is {MAX_ID_LENGTH}")


def in_flight(offer: Offer) -> InputError:
    return InputError(
        f"the placement of {offer.box_id!r} is outstanding: confirm it first, "
        "or stop the arm and set withdraw"
    )
