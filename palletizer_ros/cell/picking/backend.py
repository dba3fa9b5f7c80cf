"""What a pick and place needs from an arm."""

from __future__ import annotations

from dataclasses import dataclass
from threading import Event
from typing import Protocol, TypeVar, runtime_checkable

from .stages import Stage

Target_contra = TypeVar("Target_contra", contravariant=True)
Plan = TypeVar("Plan")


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


@runtime_checkable
class FluentBackend(Backend[Target_contra], Protocol[Target_contra, Plan]):
    """An arm that plans a box while it carries the one before, and goes from one to the other
    without a stop. A `Plan` is the backend's own; one that is not used is simply dropped.

    The arm must be at rest when `move` returns from the descent and from the lowering. From any
    other stage `move` may return as the arm passes its end, and the motion runs on.
    """

    def plan_ahead(self, target: Target_contra, attempt: Attempt) -> Plan:
        """As `plan`, for the next box: from where the plan in hand lets go of its own box, and
        with that box on its target. The plan in hand, and what it relies on, stay as they are.

        It is called on a second thread, one call at a time, once the box in hand is gripped. Any
        other method may run meanwhile, except `plan` and `adopt`.
        """

    def retreat_into(self, plan: Plan, target: Target_contra, cancel: Event) -> None:
        """In place of `move(RETREAT)`. Return once the tool is out of the stack, and let the arm
        run on through the approach and descent of `plan`.

        `target` is that of the plan, with whatever has been learnt since of the boxes around it.
        If these are in the way, make a plain retreat.
        """

    def adopt(self, plan: Plan, target: Target_contra) -> bool:
        """In place of `plan`: make a plan from `plan_ahead` the plan in hand. False if it does not
        serve; `halt` and `plan` are then called.

        The arm either runs on from `retreat_into`, or rests after a plain retreat. `target` has the
        same box, resting at the same spot, to be laid the same way round on the same pallet. But
        its place and the box placed last may be millimetres from where the plan has them, and
        other boxes may have come to rest. The motions must end at `target`, and be free.
        """

    def halt(self) -> None:
        """Bring a motion that runs on to rest, and wait for that. With none, do nothing.

        Either thread may call it. A later `move` of that motion fails.
        """
