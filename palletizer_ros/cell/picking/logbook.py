"""The one thing that the arm must remember across a crash: that it has touched a box."""

from __future__ import annotations

import sqlite3
from dataclasses import dataclass
from enum import Enum
from pathlib import Path

from ...model import InputError
from ..disk import sync_folders
from .stages import Job

_VERSION = 2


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
    """Holds at most one entry. One process may have it open.

    A write is with the operating system when it returns, and with `wait_for_disk` on the disk.
    """

    def __init__(self, directory: Path, *, wait_for_disk: bool = True) -> None:
        self._path = directory / "arm.sqlite3"
        try:
            directory.mkdir(parents=True, exist_ok=True)
            self._database = sqlite3.connect(self._path, timeout=0, check_same_thread=False)
        except (OSError, sqlite3.Error) as error:
            raise InputError(f"cannot open the arm's logbook {self._path}: {error}") from error
        try:
            self.entry = self._load(wait_for_disk=wait_for_disk)
        except (sqlite3.Error, ValueError) as error:
            self.close()
            cause = "another arm_node has it open" if "locked" in str(error) else error
            raise InputError(f"cannot use the arm's logbook {self._path}: {cause}") from error
        sync_folders(directory)

    def write(self, entry: Entry | None, *, durable: bool = True) -> None:
        """Replace or clear the entry; in memory only, unless `durable`. May raise `OSError`."""
        if entry == self.entry or not durable:
            self.entry = entry
            return
        try:
            with self._database:
                self._database.execute("DELETE FROM entry")
                if entry:
                    job, whereabouts = entry.job, entry.whereabouts.value
                    row = (job.box_id, job.pallet_id, job.sequence, whereabouts, job.decision)
                    self._database.execute("INSERT INTO entry VALUES (?, ?, ?, ?, ?)", row)
        except sqlite3.Error as error:
            raise OSError(f"cannot write the arm's logbook {self._path}: {error}") from error
        self.entry = entry

    def close(self) -> None:
        self._database.close()

    def _load(self, *, wait_for_disk: bool) -> Entry | None:
        execute = self._database.execute
        execute("PRAGMA locking_mode = EXCLUSIVE")
        execute("PRAGMA synchronous = FULL")
        with self._database:
            execute("BEGIN EXCLUSIVE")
            (version,) = execute("PRAGMA user_version").fetchone()
            if version > _VERSION:
                raise ValueError(f"it has version {version}, and this arm_node reads {_VERSION}")
            if version < 1:
                execute("CREATE TABLE entry (box_id, pallet_id, sequence, whereabouts)")
            if version < 2:
                execute("ALTER TABLE entry ADD COLUMN decision DEFAULT 0")
                execute(f"PRAGMA user_version = {_VERSION}")
            row = execute("SELECT * FROM entry").fetchone()
        # Only with a write-ahead log can SQLite skip the sync and still survive a power cut whole.
        execute(f"PRAGMA journal_mode = {'DELETE' if wait_for_disk else 'WAL'}")
        execute(f"PRAGMA synchronous = {'EXTRA' if wait_for_disk else 'NORMAL'}")
        if row is None:
            return None
        box_id, pallet_id, sequence, whereabouts, decision = row
        job = Job(box_id=box_id, pallet_id=pallet_id, sequence=sequence, decision=decision)
        return Entry(job, Whereabouts(whereabouts))
