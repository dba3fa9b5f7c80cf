"""The suction gripper and its vacuum switch."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from threading import Lock

from ...model import Box
from .contact import seals
from .grip import Grip, Phase
from .robot import GRIPPER_LINK
from .simulator import Simulator

_SEAL_TIME = 0.3  # s that it sucks at nothing before it gives up
_GRIP_TIME = 0.15  # s for the vacuum to build
_RELEASE_TIME = 0.1  # s for it to be blown off


class Suction:
    """Each command returns whether it succeeded, and what happened. Threads may share it."""

    def __init__(self, simulator: Simulator, switch: Callable[[bool], None]) -> None:
        self.state = Grip()
        self.drops: list[str] = []  # the boxes' ids
        self._simulator = simulator
        self._switch = switch
        self._dropped = False
        self._lock = Lock()
        switch(False)

    def grip(self, boxes: Iterable[Box]) -> tuple[bool, str]:
        """Grip whichever of `boxes` the gripper touches."""
        candidates = list(boxes)
        with self._lock:
            if (box := self.state.box) is None:
                self._simulator.wait(lambda: self._touched(candidates), _SEAL_TIME)
                if (box := self._touched(candidates)) is None:
                    return False, "the gripper touches no box"
                self.state, done = Grip(Phase.GRIPPING, box), self._simulator.time + _GRIP_TIME
                self._simulator.attach(box.id)
                self._simulator.pause(done - self._simulator.time)
                self.state, self._dropped = Grip(Phase.HOLDING, box), False
                self._switch(True)
            return True, f"holding {box.id}"

    def release(self) -> tuple[bool, str]:
        with self._lock:
            if self._dropped:
                self._dropped = False
                return False, "the box was dropped"
            if (box := self.state.box) is None:
                return True, "nothing was held"
            self._let_go(box, _RELEASE_TIME)
            return True, f"released {box.id}"

    def drop(self, box_id: str | None = None) -> tuple[bool, str]:
        """Lose the vacuum, as a torn carton would. With an id, only if that box is held."""
        with self._lock:
            if (box := self.state.box) is None or box_id not in (None, box.id):
                return False, "there is no box to drop"
            self._dropped = True
            self.drops.append(box.id)
            self._let_go(box, 0)
            return True, f"dropped {box.id}"

    def _let_go(self, box: Box, seconds: float) -> None:
        self.state, done = Grip(Phase.RELEASING, box), self._simulator.time + seconds
        self._simulator.detach(box.id)
        self._simulator.pause(done - self._simulator.time)
        self.state = Grip()
        self._switch(False)

    def _touched(self, boxes: list[Box]) -> Box | None:
        now = self._simulator.now
        face = now.link(GRIPPER_LINK)
        for box in boxes:
            pose = None if box.id in now.frozen else now.box(box.id)
            if pose is not None and seals(face, box, pose):
                return box
        return None
