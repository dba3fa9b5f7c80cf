"""What the suction gripper is doing."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum, auto

from ...model import Box


class Phase(Enum):
    OPEN = auto()
    GRIPPING = auto()
    HOLDING = auto()
    RELEASING = auto()


@dataclass(frozen=True)
class Grip:
    phase: Phase = Phase.OPEN
    box: Box | None = None  # as it really is
