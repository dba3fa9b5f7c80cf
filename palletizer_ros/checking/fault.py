"""A broken rule."""

from __future__ import annotations

from dataclasses import dataclass

Breach = tuple[str, str]  # a rule's name, and how it is broken


@dataclass(frozen=True)
class Fault:
    """A rule that is broken when a box is put down."""

    box_id: str
    rule: str  # a setting's name where the rule has one; docs/plans.md lists them all
    message: str  # reads on from the box's name

    def __str__(self) -> str:
        return f"{self.box_id} {self.message} ({self.rule})"
