"""The pallets in a table of positions, and the sequence in which its boxes are put on them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from ...model import InputError, Pallet, Placement, Stack
from ..findings import Findings
from ..orders.records import Records
from ..tables.table import Row
from .steps import steps_of

FIELDS = ("pallet", "step", "overall_step", "station")


class Turn(NamedTuple):
    """What a row says of where and when its box is put down."""

    pallet: str
    step: float | None
    overall_step: int | None
    station: int


def turn_of(records: Records, row: Row, findings: Findings) -> Turn:
    step, overall = (
        records.number(row, field) if field in records.columns else None
        for field in ("step", "overall_step")
    )
    if overall is not None and (overall < 0 or not overall.is_integer()):
        cause = f"overall_step must be a whole number, 0 or more, not {overall:g}"
        findings.fault(cause, records.place(row, "overall_step"))
    station = records.text(row, "station")  # another tool may give it a name
    return Turn(
        pallet=records.text(row, "pallet"),
        step=step,
        overall_step=None if overall is None else int(overall),
        station=int(station) if station.isdecimal() and len(station) < 10 else 0,
    )


def stacked(
    rows: Sequence[tuple[Turn, Placement]], pallet: Pallet, findings: Findings
) -> tuple[tuple[Stack, ...], tuple[int, ...]]:
    """A plan's `stacks` and `steps`."""
    loads: dict[str, list[int]] = defaultdict(list)  # indices of rows
    turns = [turn for turn, _ in rows]
    for index, turn in enumerate(turns):
        loads[turn.pallet].append(index)
    names = list(loads)
    if all(name.isdecimal() for name in names):
        names.sort(key=float)
    ordered = [sorted(loads[name], key=lambda index: _rank(turns[index])) for name in names]
    stacks = tuple(
        Stack(
            pallet=pallet,
            placements=tuple(rows[index][1] for index in load),
            station=turns[load[0]].station,
        )
        for load in ordered
    )
    numbers = _overall(turns)
    try:
        return stacks, steps_of([[numbers[index] for index in load] for load in ordered])
    except InputError as error:
        raise findings.refusal(f"in overall_step, {error}") from None


def _rank(turn: Turn) -> float:
    return (turn.overall_step if turn.step is None else turn.step) or 0


def _overall(turns: Sequence[Turn]) -> Sequence[float | None]:
    """Each row's place in the sequence over all pallets; None where it is one after another."""
    if any(turn.overall_step is not None for turn in turns):
        return [turn.overall_step for turn in turns]
    steps = [turn.step for turn in turns]
    if None in steps:
        return range(len(turns))
    return steps if len(set(steps)) == len(steps) else [None] * len(turns)
