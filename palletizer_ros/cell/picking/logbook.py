"""The one thing that the arm must remember across a crash: that it has touched a box."""

from __future__ import annotations

import sqlite3
from dataclasses import dataclass
from enum import Enum
from pathlib import Path

from ...model import InputError
from .stages import Job

_VERSION = 1


class Whereabouts(Enum):
    """Where a box is that has left the pick station. The values are stored."""

    IN_HAND = "in_hand"  # from just before the grip until the release is known to have worked
    RELEASED = "released"


@dataclass(frozen=True)
class Entry:
    """A box that has left the pick station, and of which the planner has not yet been told."""

    job: Job
    whereabouts: Whereabouts


class Logbook:
    """Holds at most one entry. One process may have it open."""

    def __init__(self, directory: Path) -> None:
        self._path = directory / "arm.sqlite3"
        try:
            directory.mkdir(parents=True, exist_ok=True)
            self._database = sqlite3.connect(self._path, timeout=0, check_same_thread=False)
        except (OSError, sqlite3.Error) as error:
            raise InputError(f"cannot open the arm's logbook {self._path}: {error}") from error
        try:
            self.entry = self._load()
        except (sqlite3.Error, ValueError) as error:
            self.close()
            cause = "another arm_node has it open" if "locked" in str(error) else error
            raise InputError(f"cannot use the arm's logbook {self._path}: {cause}") from error

    def write(self, entry: Entry | None, *, durable: bool = True) -> None:
        """Replace or clear the entry, on disk unless not `durable`. May raise `OSError`."""
        if entry == self.entry or not durable:
            self.entry = entry
            return
        try:
            with self._database:
                self._database.execute("DELETE FROM entry")
                if entry:
                    job = entry.job
                    row = (job.box_id, job.pallet_id, job.sequence, entry.whereabouts.value)
                    self._database.execute("INSERT INTO entry VALUES (?, ?, ?, ?)", row)
        except sqlite3.Error as error:
            raise OSError(f"cannot write the arm's logbook {self._path}: {error}") from error
        self.entry = entry

    def close(self) -> None:
        self._database.close()

    def _load(self) -> Entry | None:
        execute = self._database.execute
        execute("PRAGMA locking_mode = EXCLUSIVE")
        execute("PRAGMA synchronous = FULL")
        with self._database:
            execute("BEGIN EXCLUSIVE")
            (version,) = execute("PRAGMA user_version").fetchone()
            if version > _VERSION:
                raise ValueError(f"it has version {version}, and this arm_node reads {_VERSION}")
            if version == 0:
                execute("CREATE TABLE entry (box_id, pallet_id, sequence, whereabouts)")
                execute(f"PRAGMA user_version = {_VERSION}")
            row = execute("SELECT * FROM entry").fetchone()
        if row is None:
            return None
        return Entry(Job(box_id=row[0], pallet_id=row[1], sequence=row[2]), Whereabouts(row[3]))
