"""The cell's memory on disk. It holds the present state, so a restart replays nothing."""

from __future__ import annotations

from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any

from ..model import Box
from .database import Database
from .encoding import decode, encode
from .records import Account, Arrival, Deck, Fate, Stacked, Status
from .schema import SCHEMA, VERSION, upgrade

_MAX_INTEGER = 2**63 - 1  # SQLite's


class Journal:
    """Write only inside `entry()`. Every method may raise JournalError."""

    def __init__(self, folder: Path, *, wait_for_disk: bool) -> None:
        self._database = Database(
            folder, schema=SCHEMA, version=VERSION, upgrade=upgrade, wait_for_disk=wait_for_disk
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

    def decks(self) -> list[Deck]:
        """The pallets in the cell; none in a new journal."""
        found = self._records("SELECT record FROM pallets WHERE departed IS NULL")
        if not found and self.entries:
            raise self._database.damaged("it holds no pallet")
        return found

    def deck(self, number: int) -> Deck | None:
        number = min(number, _MAX_INTEGER)
        return next(
            iter(self._records("SELECT record FROM pallets WHERE number = ?", number)), None
        )

    def departed(self) -> list[Deck]:
        """The last to leave first."""
        return self._records("SELECT record FROM pallets WHERE departed ORDER BY departed DESC")

    def unsaved(self) -> list[Deck]:
        query = "SELECT record FROM pallets WHERE departed AND NOT saved ORDER BY departed"
        return self._records(query)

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
        """The box, if it is on a pallet in the cell or on one that is still kept."""
        query = "SELECT record FROM stacked WHERE id = ? ORDER BY turn DESC LIMIT 1"
        return next(iter(self._records(query, box_id)), None)

    def fate(self, box_id: str) -> Fate | None:
        with self._database.guarded("read"):
            row = self._database.execute("SELECT fate FROM gone WHERE id = ?", box_id).fetchone()
        return Fate(row[0]) if row else None

    def accounts(self) -> list[Account]:
        return self._records("SELECT record FROM orders ORDER BY turn")

    def listing(self, order_id: str) -> tuple[list[Box], str]:
        """An order's manifest, and its plan as JSON or else nothing."""
        found = self._records("SELECT record FROM listings WHERE id = ?", order_id)
        if not found:
            raise self._database.damaged(f"the list of order {order_id!r} is missing")
        manifest, plan = found[0]
        return manifest, plan

    def booked(self, order_id: str, *, lost: bool) -> list[Box]:
        """An order's boxes that were lost, or those that left on a pallet."""
        query = "SELECT record FROM booked WHERE order_id = ? AND lost = ? ORDER BY turn"
        return self._records(query, order_id, lost)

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
        query = "INSERT OR REPLACE INTO pallets VALUES (?, 0, ?, NULL)"
        self._write(query, deck.number, encode(deck))

    def depart(self, deck: Deck) -> None:
        query = "UPDATE pallets SET record = ?, departed = ? WHERE number = ?"
        self._write(query, encode(deck), self.entries + 1, deck.number)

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

    def unstack(self, deck: Deck, box_id: str) -> None:
        self._write("DELETE FROM stacked WHERE id = ? AND pallet = ?", box_id, deck.number)

    def write_off(self, box_id: str, fate: Fate, *, last_pallet: int) -> None:
        self._write("INSERT OR REPLACE INTO gone VALUES (?, ?, ?)", box_id, last_pallet, fate.value)

    def extend_history(self, box: Box, *, keep: int) -> None:
        self._write("INSERT INTO history VALUES (NULL, ?)", encode(box))
        self._write("DELETE FROM history WHERE turn <= (SELECT max(turn) FROM history) - ?", keep)

    def mark_saved(self, deck: Deck) -> None:
        self._write("UPDATE pallets SET saved = 1 WHERE number = ?", deck.number)

    def prune(self, *, last_pallet: int, keep: int, only_saved: bool) -> None:
        """Of the pallets that have left, forget the empty ones and all but the last `keep`."""
        self._write(
            "DELETE FROM pallets WHERE departed "
            "AND NOT EXISTS (SELECT 1 FROM stacked WHERE pallet = number)"
        )
        query = "SELECT number FROM pallets WHERE saved OR NOT ? INTERSECT SELECT * FROM "
        query += "(SELECT number FROM pallets WHERE departed ORDER BY departed DESC "
        query += "LIMIT -1 OFFSET ?)"
        for (number,) in self._write(query, only_saved, keep).fetchall():
            self._write("DELETE FROM pallets WHERE number = ?", number)
            self._write("DELETE FROM stacked WHERE pallet = ?", number)
        self._write("DELETE FROM gone WHERE pallet < ?", last_pallet - keep)

    # Writing orders

    def put_account(self, account: Account) -> None:
        query = "INSERT INTO orders VALUES (NULL, ?, ?) "
        query += "ON CONFLICT (id) DO UPDATE SET record = excluded.record"
        self._write(query, account.id, encode(account))

    def make_newest(self, order_id: str) -> None:
        query = "UPDATE orders SET turn = (SELECT max(turn) + 1 FROM orders) WHERE id = ?"
        self._write(query, order_id)

    def put_listing(self, order_id: str, record: str) -> None:
        self._write("INSERT OR REPLACE INTO listings VALUES (?, ?)", order_id, record)

    def book(self, box: Box, *, lost: bool) -> None:
        query = "INSERT OR REPLACE INTO booked VALUES (NULL, ?, ?, ?, ?)"
        self._write(query, box.order_id, box.id, lost, encode(box))

    def unbook(self, box: Box) -> bool | None:
        """Whether it was booked as lost; None if it was not booked."""
        where = "FROM booked WHERE order_id = ? AND id = ?"
        row = self._write(f"SELECT lost {where}", box.order_id, box.id).fetchone()
        if row is None:
            return None
        self._write(f"DELETE {where}", box.order_id, box.id)
        return bool(row[0])

    def forget_order(self, order_id: str) -> None:
        self._write("DELETE FROM orders WHERE id = ?", order_id)
        self._write("DELETE FROM listings WHERE id = ?", order_id)
        self._write("DELETE FROM booked WHERE order_id = ?", order_id)
