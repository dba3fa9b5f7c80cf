"""A vacuum gripper on the robot's digital pins."""

from __future__ import annotations

import time

from ...cell.picking import StageError
from .driver import Driver
from .settings import NO_PIN, AdapterSettings


class Suction:
    """`grip` and `release` block, and raise `StageError` when they fail."""

    def __init__(self, driver: Driver, settings: AdapterSettings) -> None:
        self._driver, self._settings = driver, settings
        self._has_switch = settings.switch_input != NO_PIN
        self._has_blow_off = settings.blow_off_output != NO_PIN

    @property
    def is_on(self) -> bool | None:
        """None until the driver has reported the pins."""
        return self._driver.output(self._settings.suction_output)

    @property
    def holds(self) -> bool | None:
        """What the switch shows. With none, suction is taken to hold."""
        if not self._has_switch:
            return self.is_on
        level = self._driver.input(self._settings.switch_input)
        return None if level is None else level != self._settings.switch_inverted

    def grip(self) -> None:
        driver, settings = self._driver, self._settings
        if self._has_blow_off and driver.output(settings.blow_off_output):  # a release was cut off
            driver.set_output(settings.blow_off_output, high=False)
        driver.set_output(settings.suction_output, high=True)
        if not self._has_switch:
            time.sleep(settings.grip_time)
        elif not driver.shows(lambda: self.holds is True, settings.switch_timeout):
            raise StageError(f"no vacuum within {settings.switch_timeout:g} s")

    def release(self) -> None:
        driver, settings = self._driver, self._settings
        driver.set_output(settings.suction_output, high=False)
        if self._has_blow_off:
            try:
                driver.set_output(settings.blow_off_output, high=True)
                time.sleep(settings.release_time)
            finally:
                driver.set_output(settings.blow_off_output, high=False)
        elif not self._has_switch:
            time.sleep(settings.release_time)
        if not driver.shows(lambda: self.holds is False, settings.switch_timeout):
            raise StageError(f"the vacuum still holds after {settings.switch_timeout:g} s")
