"""What a pick and place needs from an arm."""

from __future__ import annotations

from dataclasses import dataclass
from threading import Event
from typing import Protocol, TypeVar

from .stages import Stage

Target_contra = TypeVar("Target_contra", contravariant=True)


class StageError(Exception):
    """A stage failed. The message says why."""


class NoPathError(StageError):
    """Planning found no motion for `stage`. Another attempt may."""

    def __init__(self, stage: Stage, reason: str) -> None:
        super().__init__(reason)
        self.stage = stage


class BoxDroppedError(StageError):
    """A sensor shows that the box is neither in the gripper nor on the pallet."""


@dataclass(frozen=True)
class Attempt:
    """One try at planning, counted from 0."""

    number: int

    @property
    def half_turn(self) -> bool:
        """Whether to turn the gripper half a turn. The box ends in the same pose either way."""
        return self.number % 2 == 1

    @property
    def detour(self) -> bool:
        """Whether to search for a way: the usual one has failed with the gripper both ways."""
        return self.number >= 2


class Backend(Protocol[Target_contra]):
    """An arm and its gripper. A method that fails raises `StageError`."""

    moves_boxes: bool  # false: wherever it is interrupted, the box is still at the pick station

    def plan(self, target: Target_contra, attempt: Attempt) -> None:
        """Find every motion from approach to retreat, and move nothing."""

    def move(self, stage: Stage, cancel: Event) -> None:
        """Run the motion planned for `stage`; come to a stop and fail once `cancel` is set.

        After a restart, the retreat is asked for with nothing planned.
        """

    def grip(self) -> bool:
        """Take hold of the box. False when the gripper is certain to be empty."""

    def release(self) -> None:
        """Let go."""

    def locate(self, target: Target_contra) -> None:
        """Look for the released box, if there is a camera."""
