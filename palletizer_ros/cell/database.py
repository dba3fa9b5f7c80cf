"""The journal's SQLite file: locked, versioned, and checked when it is opened."""

from __future__ import annotations

import fcntl
import os
import sqlite3
import time
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from typing import Any

from .disk import sync_folders

_APPLICATION_ID = int.from_bytes(b"PLTZ", "big")
_REST = 0.05  # s after a sync, so that a burst of commits shares the next


class JournalError(Exception):
    """The journal cannot be trusted or written, so the cell must stop."""


class Database:
    """One process at a time holds it.

    A commit is with the operating system when it returns, so the death of this process cannot
    lose it. A thread then syncs it to the disk, unless the caller is to `wait_for_disk`.

    SQLite takes a missing file for an empty one, and passes over a spoilt write-ahead log in
    silence. So the lock file counts the synced commits, and a database that has fewer is refused.
    """

    def __init__(
        self,
        folder: Path,
        *,
        schema: str,
        version: int,
        upgrade: Callable[[sqlite3.Connection], None],
        wait_for_disk: bool,
    ) -> None:
        """`upgrade` brings a file of an earlier version to `version`, within one transaction."""
        self._wait_for_disk = wait_for_disk
        self.path = folder / "journal.sqlite3"
        with self.guarded("opened"), ExitStack() as resources:
            folder.mkdir(parents=True, exist_ok=True)
            self._lock = os.open(folder / "journal.lock", os.O_RDWR | os.O_CREAT, 0o666)
            resources.callback(os.close, self._lock)
            witnessed = self._take_lock()
            if not self.path.exists():
                if witnessed:
                    raise self.damaged("the file has been deleted")
                self._create(schema, version)
            self._connection = sqlite3.connect(self.path, isolation_level=None, timeout=2)
            resources.callback(self._connection.close)
            found = self._check(version)
            self.execute("PRAGMA journal_mode = WAL")
            self.execute("PRAGMA synchronous = NORMAL")
            self.commits: int = self.execute("SELECT count FROM commits").fetchone()[0]
            if self.commits < witnessed:
                raise self.damaged(f"its last {witnessed - self.commits} entries are missing")
            if found < version:
                self._upgrade(upgrade, version)
            self._log = os.open(f"{self.path}-wal", os.O_RDONLY)
            resources.callback(os.close, self._log)
            sync_folders(folder)
            self._syncer = resources.enter_context(ThreadPoolExecutor(max_workers=1))
            self._syncs: deque[Future[None]] = deque()
            self._synced = witnessed
            self._resources = resources.pop_all()

    def close(self) -> None:
        self._resources.close()

    def execute(self, statement: str, *values: Any) -> sqlite3.Cursor:
        return self._connection.execute(statement, values)

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """All that is executed within is recorded afterwards, or none of it."""
        with self.guarded("written"):
            with self._connection:
                self.execute("BEGIN IMMEDIATE")
                yield
                self.execute("UPDATE commits SET count = count + 1")
            self.commits += 1
            if self._wait_for_disk:
                self._sync()
            else:
                self._sync_soon()

    @contextmanager
    def guarded(self, action: str) -> Iterator[None]:
        """Turn a failure of the disk or the database into a JournalError with its cause."""
        try:
            yield
        except (OSError, sqlite3.OperationalError) as error:
            cause = f"{error} (is the disk full?)" if "I/O" in str(error) else error
            raise JournalError(f"the journal {self.path} cannot be {action}: {cause}") from error
        except sqlite3.DatabaseError as error:
            raise self.damaged(error) from error

    def damaged(self, cause: object) -> JournalError:
        return JournalError(
            f"the journal {self.path} is damaged: {cause}. To start afresh, clear the pallet "
            f"and move the folder {self.path.parent} away"
        )

    def _sync_soon(self) -> None:
        """A sync that has yet to begin will cover this commit too."""
        syncs = self._syncs
        if not syncs or syncs[-1].running() or syncs[-1].done():
            syncs.append(self._syncer.submit(self._sync_and_rest))
        while syncs and syncs[0].done():
            syncs.popleft().result()  # raises what the disk said

    def _sync_and_rest(self) -> None:
        self._sync()
        time.sleep(_REST)

    def _sync(self) -> None:
        if (commits := self.commits) > self._synced:
            os.fdatasync(self._log)
            os.pwrite(self._lock, b"%20d\n" % commits, 0)
            self._synced = commits

    def _take_lock(self) -> int:
        """Returns how many commits the last holder saw."""
        try:
            fcntl.flock(self._lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise JournalError(
                f"the journal {self.path} is in use by another planner: stop that one, "
                "or give this one its own namespace or journal_dir"
            ) from None
        count = os.pread(self._lock, 20, 0).strip()
        return int(count) if count.isdigit() else 0

    def _create(self, schema: str, version: int) -> None:
        """Made under another name, so that a half-made journal is never taken for a damaged one."""
        draft = self.path.with_suffix(".draft")
        for leftover in self.path.parent.glob(f"{draft.name}*"):
            leftover.unlink()
        with closing(sqlite3.connect(draft)) as connection:
            connection.executescript(
                f"BEGIN; PRAGMA application_id = {_APPLICATION_ID};"
                f"PRAGMA user_version = {version}; {schema}"
                "CREATE TABLE commits (count INTEGER NOT NULL); INSERT INTO commits VALUES (0);"
                "COMMIT;"
            )
        draft.replace(self.path)

    def _upgrade(self, upgrade: Callable[[sqlite3.Connection], None], version: int) -> None:
        with self._connection:
            self.execute("BEGIN IMMEDIATE")
            try:
                upgrade(self._connection)
            except ValueError as error:
                raise self.damaged(error) from error
            self.execute(f"PRAGMA user_version = {version}")

    def _check(self, version: int) -> int:
        """Returns the version that the file has."""
        if self.execute("PRAGMA application_id").fetchone()[0] != _APPLICATION_ID:
            raise self.damaged("it is empty, or some other program's database")
        found = self.execute("PRAGMA user_version").fetchone()[0]
        if found > version:
            raise JournalError(
                f"the journal {self.path} is version {found}, written by a newer release; "
                f"this one reads version {version}"
            )
        if found < 1:
            raise self.damaged("it has no version")
        verdict = self.execute("PRAGMA integrity_check(1)").fetchone()[0]
        if verdict != "ok":
            raise self.damaged(" ".join(verdict.split()))
        return int(found)
