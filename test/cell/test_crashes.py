"""A shift with two stations and three orders, cut off after each entry of the journal in turn."""

from contextlib import contextmanager, suppress
from dataclasses import replace
from itertools import count

from cell_driver import Driver, carton
from handmade import plan_of, put

from palletizer_ros.cell.answers import Outcome
from palletizer_ros.cell.journal import Journal
from palletizer_ros.cell.policy import Policy
from palletizer_ros.model import Options, Pallet

PALLET = Pallet(length=400, width=300, height=450)
PLAN = plan_of(put("b1", (0, 0, 0), (400, 300, 200)))
PLAN = replace(PLAN, pallet=PALLET, stacks=[replace(PLAN.stacks[0], pallet=PALLET)])
BOXES = [carton(name, order_id=name[0]) for name in ("a1", "b1", "a2", "a3", "c1", "a4")]

# As a host and an operator would, each step is repeated until it has been answered.
SHIFT = [
    lambda cell: cell.set_paused(True),
    lambda cell: cell.open("a", [carton(f"listed-{n}") for n in range(5)]),
    lambda cell: cell.open("b", follow=PLAN),
    lambda cell: cell.add(BOXES),
    lambda cell: cell.confirm("a4", Outcome.LOST),
    lambda cell: cell.close_order("b"),
    lambda cell: cell.set_in_service(0, False),
    lambda cell: cell.set_paused(False),
    lambda cell: cell.work_off(),
    lambda cell: cell.set_in_service(0, True),
    lambda cell: cell.close_order("a"),
    lambda cell: cell.finish_pallet(1, number=5),
]


class Crash(BaseException):
    pass


def run(folder, monkeypatch, fatal_entry):
    """What is on each pallet and in each order at the end, and whether the crash came."""
    entries, entry = count(1), Journal.entry

    @contextmanager
    def mortal(journal):
        with entry(journal):
            yield
        if next(entries) == fatal_entry:
            raise Crash

    def opened():
        options = Options(effort=0, open_pallets=2)
        return Driver(folder, options, pallet=PALLET, policy=Policy(auto_change_pallet=True))

    opened().close()
    steps = list(SHIFT)
    with monkeypatch.context() as patch:
        while True:
            with suppress(Crash), opened() as cell:
                patch.setattr(Journal, "entry", mortal)
                while steps:
                    steps[0](cell)
                    steps.pop(0)
                plans = [
                    cell.archive.look_up(each.deck.number)[1] for each in cell.archive.finished()
                ]
                stacks = [replace(plan.stacks[0], finished=None) for plan in plans]
                state = (stacks, cell.loads(), cell.ledger.orders.progress(), cell.ledger.status)
                return state, next(entries) > fatal_entry


def test_no_crash_changes_the_outcome(tmp_path, monkeypatch):
    expected, _ = run(tmp_path / "whole", monkeypatch, 0)
    stacks, loads, orders, status = expected
    assert sum(len(stack.placements) for stack in stacks) + sum(map(len, loads)) == 5
    assert (orders["a"].account.missing, status.boxes_placed) == (2, 5)
    for fatal_entry in count(1):
        state, has_crashed = run(tmp_path / str(fatal_entry), monkeypatch, fatal_entry)
        if not has_crashed:
            break
        assert state == expected, fatal_entry
    assert fatal_entry > 25
