"""What the planner knows about the robot."""

from __future__ import annotations

from dataclasses import dataclass

from .box import MAX_WEIGHT, Box
from .errors import InputError
from .settings import check_settings, setting
from .units import MAX_LENGTH

_SPAN = {"unit": "mm", "low": 0, "high": MAX_LENGTH}
_COORDINATE = {"unit": "mm", "low": -MAX_LENGTH, "high": MAX_LENGTH}


@dataclass(frozen=True, kw_only=True)
class Arm:
    """A top-down gripper, its reach and its payload. The defaults limit nothing.

    The gripper's length lies along the longer side of the box's top. Where the gripper is the
    larger, it may grip off centre, as long as it still covers the box.
    """

    gripper_length: int = setting(int, 0, "the gripper's longer side; 0: no gripper", **_SPAN)
    gripper_width: int = setting(int, 0, "the gripper's shorter side", **_SPAN)
    start_corner: str = setting(
        str,
        "min-x-min-y",
        "the corner that the stack grows from; take the one farthest from the robot",
        choices=("min-x-min-y", "max-x-min-y", "min-x-max-y", "max-x-max-y"),
    )
    reach: int = setting(int, 0, "farthest grip from the shoulder; 0: no limit", **_SPAN)
    shoulder_x: int = setting(int, 0, "the shoulder's x in the pallet frame", **_COORDINATE)
    shoulder_y: int = setting(int, 0, "the shoulder's y in the pallet frame", **_COORDINATE)
    shoulder_z: int = setting(int, 0, "the shoulder's z in the pallet frame", **_COORDINATE)
    max_payload: float = setting(
        float,
        0.0,
        "the heaviest box that the arm may lift, its gripper not counted; 0: no limit",
        unit="kg",
        low=0,
        high=MAX_WEIGHT,
    )

    def __post_init__(self) -> None:
        check_settings(self)
        if (self.gripper_length == 0) != (self.gripper_width == 0):
            raise InputError("gripper_length and gripper_width must be set together")
        if self.gripper_width > self.gripper_length:
            raise InputError("gripper_length is the longer side: swap it with gripper_width")

    def can_lift(self, box: Box) -> bool:
        return not self.max_payload or box.weight <= self.max_payload
