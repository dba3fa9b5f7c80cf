"""The parameters of `ur_adapter_node`. Lengths are millimetres here and metres as parameters."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from ...model import InputError
from ...model.settings import check_settings, setting

NO_PIN = -1
_LAST_PIN = 17  # 0 to 7 are the standard pins, 8 to 15 the configurable, and the rest the tool's


def _pin(text: str) -> Any:
    return setting(int, NO_PIN, text, low=NO_PIN, high=_LAST_PIN)


def _seconds(default: float, text: str) -> Any:
    return setting(float, default, text, unit="s", low=0, high=10)


def _centre(axis: str) -> Any:
    text = f"the {axis} of its centre of gravity, in flange_frame"
    return setting(int, 0, text, name=f"tool_centre.{axis}", unit="mm", low=-2000, high=2000)


@dataclass(frozen=True, kw_only=True)
class AdapterSettings:
    """No default could suit your wiring or your gripper, so two of them must be set."""

    controller: str = setting(
        str, "io_and_status_controller", "the name of the driver's GPIOController"
    )
    suction_output: int = _pin("the digital output that is high for suction; it must be set")
    blow_off_output: int = _pin("the digital output that blows a box off; -1: none")
    switch_input: int = _pin("the digital input of the vacuum switch; -1: none")
    switch_inverted: bool = setting(bool, False, "that input is low while a box is held")
    switch_timeout: float = _seconds(2.0, "longest wait for the switch to show a grip or a release")
    grip_time: float = _seconds(0.5, "with no switch: the wait for the vacuum to build")
    release_time: float = _seconds(0.2, "the blow-off's length; with no switch, also the wait")
    flange_frame: str = setting(str, "tool0", "the robot's tool flange, with z pointing out of it")
    tool_mass: float = setting(
        float,
        0.0,
        "of all that is mounted on the flange; it must be set",
        unit="kg",
        low=0,
        high=100,
    )
    tool_x: int = _centre("x")
    tool_y: int = _centre("y")
    tool_z: int = _centre("z")

    def __post_init__(self) -> None:
        check_settings(self)
        if self.suction_output == NO_PIN:
            raise InputError("set suction_output to the digital output that your gripper is on")
        if self.suction_output == self.blow_off_output:
            raise InputError("suction_output and blow_off_output must be two different outputs")
        if not self.tool_mass:
            raise InputError("set tool_mass and tool_centre: they replace the robot's own payload")
