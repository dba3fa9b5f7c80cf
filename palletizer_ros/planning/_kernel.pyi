"""The C++ inner loops. Lengths are millimetres from the start corner, masses kilograms."""

from collections.abc import Sequence
from enum import Enum

import numpy as np
from numpy.typing import NDArray

_Size = tuple[int, int, int]

CONTEXT: int  # inputs that both networks share
MOVE_FEATURES: int
STACK_FEATURES: int
HIDDEN: tuple[int, int]  # units in each layer
CHOICES: int  # moves on the roulette wheel
MEMORY: int  # past boxes that the features are scaled by

class Refusal(Enum):
    weight = 0
    room = 1
    centre_of_gravity = 2
    support = 3
    overhang = 4
    unreachable = 5
    reach = 6
    gripper = 7
    equilibrium = 8
    crush = 9
    acceleration = 10
    none = 11

class Item:
    """A box with `length >= width`. Items of one `kind` are interchangeable."""

    kind: int
    volume: float
    weight: float
    strength: float  # kg that it carries on each mm²
    traits: tuple[int, int, int, bool, float, float]  # all that it was made from, but its kind
    shape: tuple[int, int, int, bool]
    lowest: int  # its least height in any orientation
    def __init__(
        self,
        length: int,
        width: int,
        height: int,
        may_tip: bool,
        weight: float,
        max_load: float,
        kind: int,
        /,
    ) -> None: ...
    def turned(self, turn: int, /) -> list[int] | None:
        """Its size in orientation 0 to 5, unless that is barred or repeats another."""

class Move:
    position: _Size
    size: _Size
    slot: int  # the box's index in the queue, or among the items
    kind: int
    turn: int
    score: float
    def __init__(
        self, position: _Size, size: _Size, slot: int = 0, kind: int = 0, turn: int = 0
    ) -> None: ...

class Problem:
    def __init__(
        self,
        *,
        size: _Size,
        max_weight: float,
        pallet_weight: float,
        min_support: float,
        max_overhang: float,
        cog_zone: float,
        tilt: float,
        tolerance: int,
        gap: int,
        gripper_length: int,
        gripper_width: int,
        reach: int,
        shoulder: _Size,
        unreachable: Sequence[Move],
    ) -> None: ...

class Layout:
    """The boxes on one pallet."""

    moves: list[Move]
    volume: float
    extent: list[int]
    size: list[int]  # of the pallet
    def __init__(self, problem: Problem, /) -> None: ...
    def __len__(self) -> int: ...
    def check(self, move: Move, item: Item, /) -> Refusal:
        """The first rule that the move breaks."""
    def add(self, move: Move, item: Item, /) -> None:
        """The move must rest on something; it need not pass `check`."""
    def resting_height(self, x: int, y: int, length: int, width: int, /) -> int: ...
    def grip_offset(self, move: Move, /) -> tuple[int, int]: ...

class PaperPoints:
    """The paper's point strategy. A step is an item's index and its orientation, or -1 for any."""

    layout: Layout
    refusal: Refusal
    def __init__(self, problem: Problem, /) -> None: ...
    def copy(self) -> PaperPoints: ...
    def add(self, move: Move, item: Item, /) -> None: ...
    def points(self) -> list[list[int]]: ...
    def lay_out(self, items: Sequence[Item], steps: Sequence[Sequence[int]], /) -> list[Move]: ...
    def try_sequences(
        self, items: Sequence[Item], sequences: Sequence[Sequence[Sequence[int]]], threads: int, /
    ) -> list[tuple[float, list[int], int]]:
        """For each sequence, laid out on a copy: the volume, the extent and the boxes left over."""

class Networks:
    def __init__(self, fitness: Sequence[float], value: Sequence[float], /) -> None: ...

class Packing:
    """The tuned point strategy: a layout within `bounds`, and the boxes that wait for it."""

    layout: Layout
    refusal: Refusal  # what blocked the boxes, after `best_moves` found nothing
    work: int  # done since it was copied; roughly proportional to time, and repeatable
    ceiling: int
    waiting: int
    def __init__(self, problem: Problem, bounds: _Size, networks: Networks, /) -> None: ...
    def copy(self) -> Packing: ...
    def add(self, move: Move, item: Item, /) -> None: ...
    def apply(self, move: Move, /) -> None:
        """Add the box that `move.slot` names, and take it from the queue."""
    def expect(
        self,
        queue: Sequence[Item],
        past: Sequence[Item],
        buffer: int,
        window: int,
        breadth: int,
        closed: bool,
    ) -> None:
        """Set the queue, and forget for good the spaces too narrow for these items.

        Of the queue, `window` are in sight and any of `buffer` may go next, of which `breadth`
        kinds are scored. With `closed`, no other boxes will come.
        """
    def best_moves(self, count: int, thorough: bool = False) -> list[Move]:
        """The fittest moves that break no rule; `thorough` adds unfit ones and a grid of points."""
    def rush(
        self, queue: Sequence[Item], past: Sequence[Item], buffer: int, window: int, breadth: int, /
    ) -> list[tuple[Move, list[int]]]:
        """Add fittest moves, each chosen from one window of the queue, while it is longer.

        Each comes with its grip offset. A `slot` counts only the items that were still waiting.
        """
    def points(self) -> list[list[int]]: ...
    def record(self) -> NDArray[np.float32]: ...

class Outset:
    """A pallet that futures start from. It remembers its moves by the kinds that were in sight."""

    def __init__(self, start: Packing, /) -> None: ...

def limit_lanes(limit: int, /) -> None:
    """Use vectors of at most this many floats: 4, 8 or 16. No result depends on it."""

def play(
    starts: Sequence[Packing],
    *,
    steps: int,
    heat: float,
    seed: int,
    recorded: bool,
    threads: int,
) -> list[Packing]:
    """Play on from a copy of each start: greedily, or by roulette when `heat` is above 0."""

def play_futures(
    outsets: Sequence[Outset],
    items: Sequence[Item],
    futures: Sequence[Sequence[int]],
    steps: int,
    threads: int,
    /,
) -> tuple[list[float], int]:
    """Each outset's value after `steps` greedy moves on each future, and the work done."""

def branch(
    starts: Sequence[Packing], count: int, threads: int, /
) -> list[list[tuple[Move, float]]]:
    """Each start's fittest moves, and its value after each."""
