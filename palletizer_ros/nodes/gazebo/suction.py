"""The suction gripper and its vacuum switch."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from ...model import Box
from .contact import seals
from .simulator import Simulator

_SEAL_TIME = 0.3  # s for the vacuum to build


class Suction:
    """Each command returns whether it succeeded, and what happened."""

    def __init__(self, simulator: Simulator, switch: Callable[[bool], None]) -> None:
        self.held: Box | None = None
        self._simulator = simulator
        self._switch = switch
        self._dropped = False
        switch(False)

    def grip(self, boxes: Iterable[Box]) -> tuple[bool, str]:
        """Grip whichever of `boxes` the gripper touches."""
        loose = list(boxes)
        if self.held is None:
            self._simulator.wait(lambda: self._touched(loose), _SEAL_TIME)
            if (box := self._touched(loose)) is None:
                return False, "the gripper touches no box"
            self._simulator.attach(box.id)
            self.held, self._dropped = box, False
            self._switch(True)
        return True, f"holding {self.held.id}"

    def release(self) -> tuple[bool, str]:
        if self._dropped:
            self._dropped = False
            return False, "the box was dropped"
        return True, f"released {self._let_go(self.held)}" if self.held else "nothing was held"

    def fail(self) -> tuple[bool, str]:
        """Lose the vacuum, as a torn carton would."""
        if self.held is None:
            return False, "nothing is held"
        self._dropped = True
        return True, f"dropped {self._let_go(self.held)}"

    def _let_go(self, box: Box) -> str:
        self._simulator.detach(box.id)
        self.held = None
        self._switch(False)
        return box.id

    def _touched(self, boxes: list[Box]) -> Box | None:
        face = self._simulator.gripper_pose()
        for box in boxes:
            pose = self._simulator.box_pose(box.id)
            if pose is not None and seals(face, box, pose):
                return box
        return None
