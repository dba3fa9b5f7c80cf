"""How long a line with two stations waits for its pallets to be changed, by `finish_early`.

The cell runs with no ROS. Time is counted in boxes: each takes one step, and a change takes six.
"""

from __future__ import annotations

import tempfile
from contextlib import closing
from pathlib import Path
from statistics import fmean

from palletizer_ros.cell.answers import Outcome
from palletizer_ros.cell.cell import Cell
from palletizer_ros.cell.policy import Policy
from palletizer_ros.cell.records import Arrival, Offer
from palletizer_ros.cell.station import Station
from palletizer_ros.generated import generate
from palletizer_ros.model import Arm, Options, Pallet, Rules

CHANGE = 6  # steps
BOXES = 800
SEEDS = range(3)
LINES = (("shop", 3), ("shop", 1), ("cartons", 3))  # the family, and the buffer


class Shift:
    """Stacks one stream, and changes each pallet that is finished."""

    def __init__(self) -> None:
        self.fills: list[float] = []
        self.idle = 0  # steps

    def offered(self, offer: Offer) -> None:
        """`run` looks for itself."""

    def rejected(self, arrival: Arrival, reason: str) -> None:
        raise SystemExit(f"{arrival.box.id}: {reason}")

    def finishing(self, station: Station) -> None:
        self.fills.append(station.palletizer.stack.fill)

    def run(self, cell: Cell) -> None:
        waited = [0] * len(cell.ledger.stations)  # steps since each pallet was finished
        while cell.ledger.waiting:
            while question := cell.dispatcher.question():
                cell.resolve(question, question.decide())
            if offer := cell.ledger.status.outstanding:
                cell.confirm(offer.box_id, Outcome.PLACED)
            else:
                self.idle += 1
            for station in cell.ledger.stations:
                waited[station.index] += bool(station.deck.finished)
                if waited[station.index] == CHANGE:
                    cell.change_pallet(station=station.index)
                    waited[station.index] = 0


def measure(family: str, buffer: int, finish_early: float) -> Shift:
    shift = Shift()
    for seed in SEEDS:
        with tempfile.TemporaryDirectory() as folder:
            cell = Cell(
                Path(folder),
                shift,
                pallet=Pallet(length=1200, width=800, height=1500),
                rules=Rules(gap=10, max_rise=700, max_acceleration=0.5),
                options=Options(effort=0, preview=5, buffer=buffer, open_pallets=2),
                arm=Arm(gripper_length=300, gripper_width=200),
                policy=Policy(finish_early=finish_early),
            )
            with closing(cell):
                cell.add([Arrival(box=box) for box in generate(family, seed, BOXES)])
                shift.run(cell)
    return shift


def main() -> None:
    print("| stream | `buffer` | `finish_early` | waiting, beside the working time | fill |")
    print("|---|---|---|---|---|")
    for family, buffer in LINES:
        for finish_early in (0, 0.4):
            shift = measure(family, buffer, finish_early)
            waiting, fill = shift.idle / (BOXES * len(SEEDS)), fmean(shift.fills)
            print(f"| `{family}` | {buffer} | {finish_early:g} | {waiting:.1%} | {fill:.1%} |")


if __name__ == "__main__":
    main()
