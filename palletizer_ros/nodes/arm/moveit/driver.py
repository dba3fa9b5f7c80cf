"""Runs motions, and follows the arm through their stages."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import suppress
from threading import Event

import numpy as np

from ....cell.picking import Stage, StageError
from ..settings import MoveItSettings
from .frames import Frames
from .motions import Motion
from .move_group import MoveGroup
from .trajectories import trajectory_of

_POLL = 0.04  # s between looks at where the tool is


class _Run:
    """One motion, on a thread of its own, so that a cancel stops it between two stages too."""

    def __init__(
        self, move_group: MoveGroup, motion: Motion, cancel: Event, closing: Event
    ) -> None:
        self.motion = motion
        self.cancel = cancel  # of the stage that it is in
        self.halted = False
        self.passed = 0  # the sample of the motion that the tool was last seen at
        self._move_group, self._closing = move_group, closing
        thread = ThreadPoolExecutor(max_workers=1)
        self.ended: Future[None] = thread.submit(self._execute)
        thread.shutdown(wait=False)

    def _execute(self) -> None:
        trajectory = trajectory_of(self.motion.spline, self.motion.joints)
        try:
            self._move_group.execute(trajectory, self._interruption)
        except StageError:
            with suppress(StageError):  # the next plan begins where the arm comes to rest
                self._move_group.halt()
            raise

    def _interruption(self) -> str:
        if self.cancel.is_set() or self._closing.is_set():
            return "cancelled"
        return "the arm was halted" if self.halted else ""


class Driver:
    """Blocks, so it is not for use in a callback."""

    def __init__(
        self, move_group: MoveGroup, frames: Frames, settings: MoveItSettings, closing: Event
    ) -> None:
        self._move_group, self._frames, self._closing = move_group, frames, closing
        self._tool_link = settings.tool_link
        self._run: _Run | None = None

    def move(
        self,
        motions: Sequence[Motion],
        stage: Stage,
        cancel: Event,
        *,
        once_under_way: Callable[[], None] = lambda: None,
        watch: Callable[[], None] = lambda: None,
    ) -> None:
        """Through what these motions have of the stage. One that has a later stage runs on.

        The arm is halted if either callback fails. `watch` is called again and again.
        """
        legs = [(each, end) for each in motions if (end := each.end_of(stage)) is not None]
        try:
            if legs:
                self._start(legs[0][0], cancel)
            once_under_way()
            for motion, end in legs:
                run = self._start(motion, cancel)
                while not wait([run.ended], _POLL).done and not self._has_passed(run, stage, end):
                    watch()
                if run.ended.done():
                    run.ended.result()
            watch()
        except StageError:
            self.halt()
            raise

    def is_on(self, motion: Motion) -> bool:
        """Whether this is the motion that runs, or that has just run to its end."""
        run = self._run
        if run is None or run.motion is not motion or run.halted:
            return False
        return not (run.ended.done() and run.ended.exception())

    def halt(self) -> None:
        """Any thread may call it."""
        if run := self._run:
            run.halted = True
            wait([run.ended])

    def _start(self, motion: Motion, cancel: Event) -> _Run:
        """Unless it has been started."""
        if self._run is None or self._run.motion is not motion:
            self.halt()
            self._run = _Run(self._move_group, motion, cancel, self._closing)
        self._run.cancel = cancel
        return self._run

    def _has_passed(self, run: _Run, stage: Stage, end: int) -> bool:
        """By where the tool is, not by the clock: a controller may run slower than it was told."""
        if stage is run.motion.parts[-1][0] or run.halted or run.cancel.is_set():
            return False
        ahead = run.motion.poses[run.passed :, :3, 3] - self._frames.origin(self._tool_link)[:3, 3]
        run.passed += int(np.argmin(np.linalg.norm(ahead, axis=1)))
        return run.passed >= max(end, 1)
