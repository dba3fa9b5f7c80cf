"""The journal's tables, and the way to them from those of an earlier version."""

from __future__ import annotations

from sqlite3 import Connection

from .encoding import decode_plainly, encode

VERSION = 3

# `booked` has the boxes of an order that are no longer in the cell.
_ORDER_TABLES = (
    "CREATE TABLE orders (turn INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, record TEXT NOT NULL)",
    "CREATE TABLE listings (id TEXT PRIMARY KEY, record TEXT NOT NULL)",
    """CREATE TABLE booked (
        turn INTEGER PRIMARY KEY, order_id TEXT NOT NULL, id TEXT NOT NULL, lost INTEGER NOT NULL,
        record TEXT NOT NULL, UNIQUE (order_id, id))""",
)

# `departed` rises with each pallet that leaves, and is NULL for those in the cell.
SCHEMA = f"""
CREATE TABLE pallets (
    number INTEGER PRIMARY KEY, saved INTEGER NOT NULL, record TEXT NOT NULL, departed INTEGER);
CREATE TABLE stacked (
    turn INTEGER PRIMARY KEY, pallet INTEGER NOT NULL, id TEXT NOT NULL, record TEXT NOT NULL);
CREATE INDEX stacked_by_id ON stacked (id);
CREATE INDEX stacked_by_pallet ON stacked (pallet);
CREATE TABLE waiting (turn INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, record TEXT NOT NULL);
CREATE TABLE gone (id TEXT PRIMARY KEY, pallet INTEGER NOT NULL, fate TEXT NOT NULL);
CREATE TABLE history (turn INTEGER PRIMARY KEY, record TEXT NOT NULL);
CREATE TABLE status (only INTEGER PRIMARY KEY CHECK (only = 1), record TEXT NOT NULL);
{";".join(_ORDER_TABLES)};
"""


def upgrade(connection: Connection) -> None:
    """From versions 1 and 2, which had one station and no orders.

    Their last pallet is the one in the cell. Their status held what was unreachable on it and why
    it was full. Every other field that they lack has a default.
    """
    execute = connection.execute
    for table in _ORDER_TABLES:
        execute(table)
    execute("ALTER TABLE pallets ADD COLUMN departed INTEGER")
    last = execute("SELECT number, record FROM pallets ORDER BY number DESC LIMIT 1").fetchone()
    stored_status = execute("SELECT record FROM status").fetchone()
    if not last or not stored_status:  # it was made, and never used
        return
    number, deck, status = last[0], decode_plainly(last[1]), decode_plainly(stored_status[0])
    deck["unreachable"] = status.pop("unreachable")
    if reason := status.pop("blocked"):
        status["holdup"] = {"$": "Holdup", "cause": "change_pallet", "reason": reason, "station": 0}
    status["last_pallet"] = number
    status["boxes_placed"] = execute("SELECT count(*) FROM stacked").fetchone()[0]
    left = execute("UPDATE pallets SET departed = number WHERE number < ?", (number,))
    status["pallets_finished"] = left.rowcount
    execute("UPDATE pallets SET record = ? WHERE number = ?", (encode(deck), number))
    execute("UPDATE status SET record = ?", (encode(status),))
