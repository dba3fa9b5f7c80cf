"""The suction gripper and its vacuum switch."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from threading import Lock

from ...model import Box
from .contact import seals
from .simulator import Simulator

_SEAL_TIME = 0.3  # s for the vacuum to build


class Suction:
    """Each command returns whether it succeeded, and what happened. Threads may share it."""

    def __init__(self, simulator: Simulator, switch: Callable[[bool], None]) -> None:
        self._simulator = simulator
        self._switch = switch
        self._held: str | None = None  # a box's id
        self._dropped = False
        self._lock = Lock()
        switch(False)

    def grip(self, boxes: Iterable[Box]) -> tuple[bool, str]:
        """Grip whichever of `boxes` the gripper touches."""
        candidates = list(boxes)
        with self._lock:
            if self._held is None:
                self._simulator.wait(lambda: self._touched(candidates), _SEAL_TIME)
                if (box := self._touched(candidates)) is None:
                    return False, "the gripper touches no box"
                self._simulator.attach(box.id)
                self._held, self._dropped = box.id, False
                self._switch(True)
            return True, f"holding {self._held}"

    def release(self) -> tuple[bool, str]:
        with self._lock:
            if self._dropped:
                self._dropped = False
                return False, "the box was dropped"
            if self._held is None:
                return True, "nothing was held"
            return True, f"released {self._let_go(self._held)}"

    def drop(self, box_id: str | None = None) -> tuple[bool, str]:
        """Lose the vacuum, as a torn carton would. With an id, only if that box is held."""
        with self._lock:
            if self._held is None or box_id not in (None, self._held):
                return False, "there is no box to drop"
            self._dropped = True
            return True, f"dropped {self._let_go(self._held)}"

    def _let_go(self, box_id: str) -> str:
        self._simulator.detach(box_id)
        self._held = None
        self._switch(False)
        return box_id

    def _touched(self, boxes: list[Box]) -> Box | None:
        face = self._simulator.gripper_pose()
        for box in boxes:
            pose = self._simulator.box_pose(box.id)
            if pose is not None and seals(face, box, pose):
                return box
        return None
