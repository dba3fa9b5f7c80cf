"""The backend that moves nothing."""

from __future__ import annotations

from threading import Event

from .backend import Attempt, StageError
from .stages import Stage


class DryRun:
    """Goes through the stages without an arm. Each motion takes `stage_time` seconds."""

    moves_boxes = False

    def __init__(self, *, stage_time: float = 0.0) -> None:
        self._stage_time = stage_time

    def plan(self, target: object, attempt: Attempt) -> None:
        """Every place is within reach of a dry run."""

    def plan_ahead(self, target: object, attempt: Attempt) -> None:
        """So is every next one."""

    def adopt(self, plan: None, target: object) -> bool:
        return True

    def retreat_into(self, plan: None, target: object, cancel: Event) -> None:
        self.move(Stage.RETREAT, cancel)

    def halt(self) -> None:
        """No motion outlasts its stage."""

    def move(self, stage: Stage, cancel: Event) -> None:
        if cancel.wait(self._stage_time):
            raise StageError("cancelled")

    def grip(self) -> bool:
        return True

    def release(self) -> None:
        """There is no gripper to open."""

    def locate(self, target: object) -> None:
        """There is no camera to ask."""
