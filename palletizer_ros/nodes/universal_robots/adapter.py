"""Keeps the robot's payload in step with its gripper, and says whether the arm may move."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress

from diagnostic_msgs.msg import DiagnosticStatus

from ...cell.picking import StageError
from .driver import Driver
from .payload import Loads, Payload
from .suction import Suction


class Adapter:
    """`grip`, `release` and `catch_up` block, and must all be called on one thread.

    `on_fault` is called there as soon as `status` is an error for a payload that was not set.
    """

    def __init__(
        self, driver: Driver, suction: Suction, loads: Loads, on_fault: Callable[[], None]
    ) -> None:
        self._on_fault = on_fault
        self._driver, self._suction, self._loads = driver, suction, loads
        self._has_gripped: bool | None = None  # None: nothing has been asked since the start
        self._is_stuck = False  # the last release failed
        self._told: Payload | None = None  # None: nobody knows what the robot has
        self._fault = ""  # why the payload was not set at a grip or a release
        self._setback = ""  # why it was not set between them

    @property
    def holding(self) -> bool | None:
        """True after a failed release, whatever follows: else the box would count as lost."""
        return self._is_stuck or self._suction.holds

    def status(self) -> DiagnosticStatus:
        if stop := self._driver.stop:
            self._told = None  # a person may change it, or start the robot afresh
        if stop or self._fault:
            return DiagnosticStatus(level=DiagnosticStatus.ERROR, message=stop or self._fault)
        awaited = self._driver.awaited
        if not awaited and self._told is None and not self._has_unknown_box:
            awaited = self._setback or "the robot's payload is being set"
        level = DiagnosticStatus.WARN if awaited else DiagnosticStatus.OK
        return DiagnosticStatus(level=level, message=awaited)

    def grip(self) -> None:
        """A box whose weight the robot does not know is let go again."""
        try:
            self._suction.grip()
            self._has_gripped, self._is_stuck = True, False
            self._tell_at_once()
        except StageError:
            with suppress(StageError):
                self.release()
            raise

    def release(self) -> None:
        try:
            self._suction.release()
        except StageError:
            self._is_stuck = True
            raise
        self._has_gripped, self._is_stuck, self._loads.box = False, False, None
        with suppress(StageError):  # the box is free all the same; the status stops the arm
            self._tell_at_once()

    def catch_up(self) -> None:
        """Set the payload at the start, after a stop or a failure, and when a box has fallen."""
        try:
            self._tell()
        except StageError as error:
            self._setback = str(error)

    @property
    def _has_unknown_box(self) -> bool:
        """The gripper was on when this node started, so the robot's own payload is the best."""
        return self._has_gripped is None and bool(self._suction.is_on)

    def _tell_at_once(self) -> None:
        try:
            self._tell()
        except StageError as error:
            self._fault = str(error)
            self._on_fault()
            raise

    def _tell(self) -> None:
        if self._driver.stop or self._driver.awaited or self._has_unknown_box:
            return
        has_box = self._has_gripped and self.holding
        payload = self._loads.with_the_box() if has_box else self._loads.tool
        if payload != self._told:
            try:
                self._driver.set_payload(payload)
            except StageError:
                self._told = None
                raise
        self._told, self._fault, self._setback = payload, "", ""
