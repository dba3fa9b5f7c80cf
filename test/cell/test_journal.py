import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from cell_driver import Driver, carton

from palletizer_ros.cell.answers import Outcome
from palletizer_ros.cell.database import JournalError
from palletizer_ros.cell.encoding import decode_plainly, encode
from palletizer_ros.cell.policy import Policy
from palletizer_ros.checking import check_plan
from palletizer_ros.files import read_plan
from palletizer_ros.model import InputError, Options, Pallet, Rules


@pytest.fixture
def journal(tmp_path):
    with Driver(tmp_path) as cell:
        cell.stack(carton("a"))
        cell.accept(carton("b"))
    return tmp_path / "journal.sqlite3"


def execute(path, script):
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript(script)


def rewrite(change):
    return lambda path: path.write_bytes(change(path.read_bytes()))


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (rewrite(lambda _: b""), "damaged"),
        (rewrite(lambda data: b"\xff" * len(data)), "damaged"),
        (rewrite(lambda data: data[: len(data) // 2]), "damaged"),
        (rewrite(lambda data: data[:8192] + bytes(len(data) - 8192)), "damaged"),
        (rewrite(lambda data: data.replace(b'"height":200', b'"height":100')), "checksum"),
        (Path.unlink, "deleted"),
        (lambda path: execute(path, "PRAGMA user_version = 99"), "newer release"),
        (lambda path: execute(path, "DROP TABLE waiting"), "waiting"),
    ],
)
def test_a_journal_that_cannot_be_trusted_is_refused_every_time(journal, spoil, cause):
    spoil(journal)
    for _ in range(2):
        with pytest.raises(JournalError, match=cause):
            Driver(journal.parent)


def test_a_lost_write_ahead_log_is_noticed(tmp_path):
    with Driver(tmp_path / "live", policy=Policy(wait_for_disk=True)) as cell:
        cell.stack(carton("a"))
        shutil.copytree(tmp_path / "live", tmp_path / "crashed")
    (tmp_path / "crashed" / "journal.sqlite3-wal").write_bytes(b"garbage")
    with pytest.raises(JournalError, match="entries are missing"):
        Driver(tmp_path / "crashed")


def test_the_last_entry_of_a_burst_is_synced_with_no_further_entry(tmp_path):
    with Driver(tmp_path) as cell:
        for number in range(30):
            cell.accept(carton(str(number)))
    with closing(sqlite3.connect(tmp_path / "journal.sqlite3")) as connection:
        (entries,) = connection.execute("SELECT count FROM commits").fetchone()
    assert int((tmp_path / "journal.lock").read_text()) == entries >= 30


def test_a_folder_that_cannot_be_made_is_named(journal):
    with pytest.raises(JournalError, match="cannot be opened"):
        Driver(journal / "below")


def test_a_journal_of_version_1_stays_readable(tmp_path):
    execute(tmp_path / "journal.sqlite3", (Path(__file__).parent / "journal-1.sql").read_text())
    with Driver(tmp_path) as cell:
        ledger = cell.ledger
        assert (cell.first.deck.id, list(ledger.waiting)) == ("second", ["offered", "waiting"])
        assert [entry.placement.position for entry in cell.first.load] == [(400, 250, 0)]
        assert (ledger.status.outstanding.box_id, len(cell.first.deck.unreachable)) == (
            "offered",
            1,
        )
        assert cell.hand_over(carton("shipped")).confirmed
        cell.confirm("lost", Outcome.LOST)
        assert ledger.status.outstanding.decision == 0
        cell.confirm("offered", Outcome.PLACED)
        assert cell.settle().decision > 0
        before = cell.snapshot()
    with Driver(tmp_path) as cell:
        assert cell.snapshot() == before
    # The release that wrote it must now refuse it, and not trip over the new fields.
    with closing(sqlite3.connect(tmp_path / "journal.sqlite3")) as connection:
        assert connection.execute("PRAGMA user_version").fetchone() == (3,)


def test_the_pallets_of_a_journal_of_version_1_are_listed_and_a_full_one_stays_full(tmp_path):
    path = tmp_path / "journal.sqlite3"
    execute(path, (Path(__file__).parent / "journal-1.sql").read_text())
    with closing(sqlite3.connect(path)) as connection, connection:
        status = decode_plainly(connection.execute("SELECT record FROM status").fetchone()[0])
        full = encode(status | {"outstanding": None, "blocked": "no room"})
        connection.execute("UPDATE status SET record = ?", (full,))
    with Driver(tmp_path) as cell:
        assert cell.why_full() == "no room"
    with Driver(tmp_path, Options(effort=0, open_pallets=2)) as cell:
        assert [each.deck.id for each in cell.ledger.stations] == ["second", "pallet-3"]
        (listed,) = cell.archive.finished()
        assert (listed.deck.id, listed.figures.boxes, listed.deck.finished) == ("pallet-1", 1, 0)
        assert cell.ledger.orders.progress()[""].waiting == 2
        cell.change_pallet()
        assert [each.deck.id for each in cell.archive.finished()] == ["second", "pallet-1"]


def test_an_upgrade_that_fails_leaves_the_journal_as_it_was(tmp_path):
    path = tmp_path / "journal.sqlite3"
    execute(path, (Path(__file__).parent / "journal-1.sql").read_text())
    execute(path, "UPDATE status SET record = record || ' '")
    with pytest.raises(JournalError, match="checksum"):
        Driver(tmp_path)
    execute(path, "UPDATE status SET record = rtrim(record)")
    with Driver(tmp_path) as cell:
        assert cell.ledger.status.outstanding.box_id == "offered"


def test_the_pallet_size_may_change_whenever_the_pallet_is_not_in_use(tmp_path):
    low = Pallet(height=300)
    with Driver(tmp_path) as cell:
        cell.stack(carton("a"))
    with pytest.raises(JournalError, match="in use"):
        Driver(tmp_path, pallet=low)
    with Driver(tmp_path) as cell:
        cell.change_pallet()
        cell.hand_over(carton("tall", height=500))
    with pytest.raises(JournalError, match="in use"):
        Driver(tmp_path, pallet=low)
    with Driver(tmp_path) as cell:
        cell.confirm("tall", Outcome.UNREACHABLE)
    with Driver(tmp_path, pallet=low, policy=Policy(plan_dir=str(tmp_path))) as cell:
        assert (cell.first.deck.pallet, cell.first.deck.unreachable) == (low, ())
        assert cell.settle() is None
        assert [box_id for box_id, _ in cell.rejections] == ["tall"]
    assert read_plan(tmp_path / "000001-pallet-1.json").pallet == Pallet()


def test_only_the_last_pallets_and_their_ids_are_kept(tmp_path):
    with Driver(tmp_path, policy=Policy(keep_pallets=2)) as cell:
        for box_id in "abc":
            cell.stack(carton(box_id))
            cell.change_pallet()
            cell.change_pallet()  # an empty one does not count
        cell.accept(carton("a"))
        with pytest.raises(InputError, match="already used"):
            cell.accept(carton("b"))


def test_a_pallet_that_cannot_be_saved_is_kept_until_it_can(tmp_path):
    plans = tmp_path / "plans"
    plans.write_text("a file, not a folder")
    policy = Policy(keep_pallets=1, plan_dir=str(plans))
    with Driver(tmp_path, policy=policy) as cell:
        for box_id in "abc":
            cell.stack(carton(box_id))
            cell.change_pallet(f"../{box_id}")
        assert "cannot be saved" in cell.archive.failure
    plans.unlink()
    for _ in range(2):
        with Driver(tmp_path, policy=policy) as cell:
            assert not cell.archive.failure
    names = sorted(path.name for path in plans.iterdir())
    assert names == ["000001-pallet-1.json", "000002-___a.json", "000003-___b.json"]


def test_a_pallet_finished_under_tighter_rules_is_saved_with_those_it_keeps(tmp_path):
    with Driver(tmp_path) as cell:
        for number in range(8):
            cell.stack(carton(str(number)))
    tighter = {"rules": Rules(gap=20), "pallet": Pallet(max_weight=10)}
    with Driver(tmp_path, policy=Policy(plan_dir=str(tmp_path)), **tighter) as cell:
        cell.change_pallet()
        assert cell.first.deck.rules.gap == 20
    assert check_plan(read_plan(tmp_path / "000001-pallet-1.json")) == []
