"""The cell's memory on disk. It holds the present state, so a restart replays nothing."""

from __future__ import annotations

from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any

from ..model import Box
from .database import Database
from .encoding import decode, encode
from .records import Arrival, Deck, Fate, Stacked, Status

# Version 2 added fields to the records, all with defaults. So version 1 is read as it stands.
VERSION = 2

_SCHEMA = """
CREATE TABLE pallets (number INTEGER PRIMARY KEY, saved INTEGER NOT NULL, record TEXT NOT NULL);
CREATE TABLE stacked (
    turn INTEGER PRIMARY KEY, pallet INTEGER NOT NULL, id TEXT NOT NULL, record TEXT NOT NULL);
CREATE INDEX stacked_by_id ON stacked (id);
CREATE INDEX stacked_by_pallet ON stacked (pallet);
CREATE TABLE waiting (turn INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, record TEXT NOT NULL);
CREATE TABLE gone (id TEXT PRIMARY KEY, pallet INTEGER NOT NULL, fate TEXT NOT NULL);
CREATE TABLE history (turn INTEGER PRIMARY KEY, record TEXT NOT NULL);
CREATE TABLE status (only INTEGER PRIMARY KEY CHECK (only = 1), record TEXT NOT NULL);
"""


class Journal:
    """Write only inside `entry()`. Every method may raise JournalError."""

    def __init__(self, folder: Path, *, wait_for_disk: bool) -> None:
        self._database = Database(
            folder, schema=_SCHEMA, version=VERSION, wait_for_disk=wait_for_disk
        )
        self._write = self._database.execute
        self.path = self._database.path

    def close(self) -> None:
        self._database.close()

    @property
    def entries(self) -> int:
        """How many have ever been made."""
        return self._database.commits

    def entry(self) -> AbstractContextManager[None]:
        return self._database.transaction()

    # Reading

    def deck(self) -> Deck | None:
        """The pallet in the cell; None in a new journal."""
        found = self._records("SELECT record FROM pallets ORDER BY number DESC LIMIT 1")
        if not found and self.entries:
            raise self._database.damaged("it holds no pallet")
        return found[0] if found else None

    def unsaved(self, before: Deck) -> list[Deck]:
        query = "SELECT record FROM pallets WHERE NOT saved AND number < ? ORDER BY number"
        return self._records(query, before.number)

    def load(self, deck: Deck) -> list[Stacked]:
        query = "SELECT record FROM stacked WHERE pallet = ? ORDER BY turn"
        return self._records(query, deck.number)

    def waiting(self) -> list[Arrival]:
        return self._records("SELECT record FROM waiting ORDER BY turn")

    def history(self) -> list[Box]:
        return self._records("SELECT record FROM history ORDER BY turn")

    def status(self) -> Status:
        return next(iter(self._records("SELECT record FROM status")), Status())

    def stacked(self, box_id: str) -> Stacked | None:
        """The box, if it is on this pallet or on a finished one that is still kept."""
        query = "SELECT record FROM stacked WHERE id = ? ORDER BY turn DESC LIMIT 1"
        return next(iter(self._records(query, box_id)), None)

    def fate(self, box_id: str) -> Fate | None:
        with self._database.guarded("read"):
            row = self._database.execute("SELECT fate FROM gone WHERE id = ?", box_id).fetchone()
        return Fate(row[0]) if row else None

    def _records(self, query: str, *values: Any) -> list[Any]:
        with self._database.guarded("read"):
            rows = self._database.execute(query, *values).fetchall()
        try:
            return [decode(record) for (record,) in rows]
        except ValueError as error:
            raise self._database.damaged(error) from error

    # Writing

    def put_status(self, status: Status) -> None:
        self._write("INSERT OR REPLACE INTO status VALUES (1, ?)", encode(status))

    def put_deck(self, deck: Deck) -> None:
        self._write("INSERT OR REPLACE INTO pallets VALUES (?, 0, ?)", deck.number, encode(deck))

    def enqueue(self, arrival: Arrival, *, first: bool = False) -> None:
        turn = "min(turn) - 1" if first else "max(turn) + 1"
        query = f"INSERT INTO waiting VALUES (coalesce((SELECT {turn} FROM waiting), 0), ?, ?)"
        self._write(query, arrival.box.id, encode(arrival))
        self._write("DELETE FROM gone WHERE id = ?", arrival.box.id)

    def dequeue(self, box_id: str) -> None:
        self._write("DELETE FROM waiting WHERE id = ?", box_id)

    def stack(self, deck: Deck, entry: Stacked) -> None:
        query = "INSERT INTO stacked VALUES (NULL, ?, ?, ?)"
        self._write(query, deck.number, entry.offer.box_id, encode(entry))
        self._write("DELETE FROM gone WHERE id = ?", entry.offer.box_id)

    def write_off(self, deck: Deck, box_id: str, fate: Fate) -> None:
        """The box is no longer in the queue or on the pallet in the cell."""
        self.dequeue(box_id)
        self._write("DELETE FROM stacked WHERE id = ? AND pallet = ?", box_id, deck.number)
        self._write("INSERT OR REPLACE INTO gone VALUES (?, ?, ?)", box_id, deck.number, fate.value)

    def extend_history(self, box: Box, *, keep: int) -> None:
        self._write("INSERT INTO history VALUES (NULL, ?)", encode(box))
        self._write("DELETE FROM history WHERE turn <= (SELECT max(turn) FROM history) - ?", keep)

    def mark_saved(self, deck: Deck) -> None:
        self._write("UPDATE pallets SET saved = 1 WHERE number = ?", deck.number)

    def prune(self, current: Deck, *, keep: int, only_saved: bool) -> None:
        """Forget the finished pallets that are empty, and all but the last `keep` of the others."""
        self._write(
            "DELETE FROM pallets WHERE number < ? "
            "AND NOT EXISTS (SELECT 1 FROM stacked WHERE pallet = number)",
            current.number,
        )
        query = "SELECT number FROM pallets WHERE saved OR NOT ? INTERSECT SELECT * FROM "
        query += "(SELECT number FROM pallets ORDER BY number DESC LIMIT -1 OFFSET ?)"
        for (number,) in self._write(query, only_saved, keep + 1).fetchall():
            self._write("DELETE FROM pallets WHERE number = ?", number)
            self._write("DELETE FROM stacked WHERE pallet = ?", number)
        self._write("DELETE FROM gone WHERE pallet < ?", current.number - keep)
