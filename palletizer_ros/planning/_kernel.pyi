"""The C++ inner loops. Lengths are millimetres from the start corner, masses kilograms."""

from collections.abc import Sequence
from typing import TypeVar

_Size = tuple[int, int, int]

# Each feature's name and meaning, in the order of the networks' inputs.
CONTEXT: dict[str, str]  # shared by both networks, and first
MOVE_FEATURES: dict[str, str]
STACK_FEATURES: dict[str, str]

HIDDEN: tuple[int, int]  # units in each layer
CHOICES: int  # moves on the roulette wheel
BANDS: int  # of height, in a trail
MEMORY: int  # past boxes that the features are scaled by
FIRST_BOXES: int  # until so many have come, room is kept for a far larger one

class Refusal:
    """A broken rule."""

    name: str
    words: str  # with settings in braces, for `str.format`

class Item:
    """A box with `length >= width`. Items of one `kind` are interchangeable."""

    kind: int
    volume: float
    weight: float
    excess: list[int]  # by which each edge was measured longer than it is planned
    strength: float  # kg that it carries on each mm²
    max_load: float
    tiers: tuple[int, int]  # its stack class and stop; -1 for none
    traits: tuple[int, int, int, int, float, float, _Size, tuple[int, int]]  # all but its kind
    shape: tuple[int, int, int, int]  # its size, and the sides that it may stand on
    lowest: int  # its least height in any orientation
    def __init__(
        self,
        length: int,
        width: int,
        height: int,
        sides: int,
        weight: float,
        max_load: float,
        excess: _Size,
        tiers: tuple[int, int],
        kind: int,
        /,
    ) -> None: ...
    def turned(self, turn: int, /) -> list[int] | None:
        """Its size in orientation 0 to 5, unless that is barred or repeats another."""

class Move:
    position: _Size
    size: _Size
    top: int
    slot: int  # the box's index in the queue, or among the items
    kind: int
    turn: int
    score: float
    def __init__(
        self, position: _Size, size: _Size, slot: int = 0, kind: int = 0, turn: int = 0
    ) -> None: ...

class Rulebook:
    """A pallet and its rules. The settings are those of `Pallet`, `Rules` and `Arm`, by name."""

    def __init__(self, settings: dict[str, float], unreachable: Sequence[Move], /) -> None: ...

class Layout:
    """The boxes on one pallet."""

    moves: list[Move]
    volume: float
    extent: list[int]
    size: list[int]  # of the pallet
    def __init__(self, rulebook: Rulebook, /) -> None: ...
    def __len__(self) -> int: ...
    def check(self, move: Move, item: Item, /) -> Refusal | None:
        """The first rule that the move breaks."""
    def add(self, move: Move, item: Item, /) -> None:
        """The move must rest on something; it need not pass `check`."""
    def resting_height(self, x: int, y: int, length: int, width: int, /) -> int: ...
    def grip_offset(self, move: Move, /) -> list[int]: ...
    def loads(self) -> list[list[float]]:
        """What each box passes down in each case of gravity: the force, and its two moments."""
    def loads_afresh(self, items: Sequence[Item], /) -> list[list[float]]:
        """The same, worked out anew in one pass from the boxes' items."""

class PaperPoints:
    """The paper's point strategy. A step is an item's index and its orientation, or -1 for any."""

    layout: Layout
    refusal: Refusal | None  # what blocked the last box that found no point
    def __init__(self, rulebook: Rulebook, /) -> None: ...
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

class Sight:
    """Of the queue, `window` boxes are in sight and any of `buffer` may go next.

    Of those, `breadth` kinds are scored. With `closed`, no other boxes will come.
    `interlock` is the setting.
    """

    def __init__(
        self, buffer: int, window: int, breadth: int, closed: bool, interlock: float = 0
    ) -> None: ...

class Trail:
    """Fitness that a kind gains in each band and in each orientation, and what its mm³ is worth."""

    def __init__(self, bands: Sequence[float], turns: Sequence[float], worth: float, /) -> None: ...

class Trails:
    def __init__(self, by_kind: dict[int, Trail], height: int, /) -> None:
        """The bands divide `height`."""

class Packing:
    """The tuned point strategy: a layout within `bounds`, and the boxes that wait for it."""

    layout: Layout
    work: int  # done since it was copied; roughly proportional to time, and repeatable
    refusal: Refusal  # what blocked the boxes, after `fittest_moves` found none
    ceiling: int
    waiting: int
    networks: Networks
    trails: Trails | None
    worth: float  # its volume, with a bonus for the boxes that tie and for those held dear
    height: int
    moves: list[Move]
    def __init__(self, rulebook: Rulebook, bounds: _Size, networks: Networks, /) -> None: ...
    def copy(self) -> Packing: ...
    def recall(self, past: Sequence[Item], /) -> None:
        """Take these for the last boxes that came, to this pallet or to earlier ones."""
    def dare(self) -> None:
        """From now on, keep no margin for the energy of rocking."""
    def receive(self, move: Move, item: Item, /) -> None:
        """Add a box that was not in the queue, as the last that came."""
    def expect(self, queue: Sequence[Item], sight: Sight, /) -> None:
        """Set the queue, and forget for good the spaces too narrow for the boxes known."""
    def apply(self, move: Move, /) -> None:
        """Add the box that `move.slot` names, and take it from the queue."""
    def after(self, move: Move, /) -> Packing:
        """A copy with the move applied."""
    def fittest_moves(self, count: int, /) -> list[Move]:
        """The best that break no rule. For want of any, it raises the ceiling and tries a grid."""
    def planned_moves(self, places: Sequence[Move], count: int, /) -> list[Move]:
        """Moves of boxes in the buffer to places of their size, or lower where those have sunk."""
    def build(self, moves: Sequence[Move], /) -> None:
        """Make the moves with waiting boxes of their kinds, as near their order as the rules allow.

        Those that the rules never allow are left out, with all that is over them.
        """
    def fittest_move(self, queue: Sequence[Item], sight: Sight, /) -> Move | Refusal:
        """`expect` and `fittest_moves(1)`, on a copy that is then dropped."""
    def explain(self, move: Move, /) -> tuple[float, list[float]] | None:
        """The fitness, and the inputs behind it, for the box that `move.slot` names."""
    def spaces(self) -> list[list[int]]:
        """The maximal empty spaces, as x0, y0, x1, y1 and z. They include the gap."""
    def faces(self) -> list[list[int]]:
        """The visible tops, in the same form."""
    def records(self) -> bytes:
        """What `explore` wrote down."""

class BlockPacking:
    """A pallet that is filled with cuboids of like boxes, each one move and each carried whole."""

    ceiling: int
    waiting: int
    work: int
    worth: float
    height: int
    moves: list[Move]  # the blocks, with the gap added along x and y
    def __init__(
        self,
        rulebook: Rulebook,
        bounds: _Size,
        kinds: Sequence[Item],
        counts: Sequence[int],
        trails: Trails,
        /,
    ) -> None: ...
    def apply(self, move: Move, /) -> None: ...
    def after(self, move: Move, /) -> BlockPacking: ...
    def boxes(self) -> list[Move]:
        """Each box of each block. They have not been held to every rule."""

_Ant = TypeVar("_Ant", Packing, BlockPacking)

class Manner:
    """How a future is played.

    If `last`, the order ends with the future, and the lowest stack is worth most.
    A box takes one of the `places` if it can.
    """

    def __init__(self, *, last: bool = False, places: Sequence[Move] = ()) -> None: ...

class Outset:
    """A pallet that futures start from. It remembers its moves by the kinds that were in sight."""

    def __init__(self, start: Packing, manner: Manner, /) -> None: ...

def weighs_like(weight: float, usual: float, /) -> bool:
    """Whether a box of this weight, in kg, may be of a kind whose usual weight is known."""

def limit_lanes(limit: int, /) -> None:
    """Use vectors of at most this many floats: 4, 8 or 16. No result depends on it."""

def play_greedily(start: _Ant, seconds: float, /) -> _Ant:
    """A copy, after the fittest moves until no box has a place or the time is up."""

def play_patiently(start: Packing, /) -> Packing:
    """A copy, after the fittest moves to the queue's end. A box with no place is passed over."""

def explore(
    starts: Sequence[Packing], *, steps: int, seed: int, threads: int, patient: bool
) -> list[Packing]:
    """Play on from a copy of each start, by roulette, and record each move.

    If `patient`, a box with no place is passed over.
    """

def play_futures(
    outsets: Sequence[Outset],
    items: Sequence[Item],
    futures: Sequence[Sequence[int]],
    steps: Sequence[int],
    threads: int,
    /,
) -> tuple[list[float], int]:
    """Each outset's value after its `steps` greedy moves on each future, and the work done."""

def branch(starts: Sequence[_Ant], count: int, threads: int, /) -> list[list[tuple[Move, float]]]:
    """Each start's fittest moves, and its value after each."""

DRAWS_AT_A_TIME: int
ROCKS_OVER: Refusal  # by the rule `size_tolerance`

class Upset:
    @property
    def shift(self) -> float:
        """The furthest that a box got from its place, in mm; 100 at most."""
    @property
    def box(self) -> int:
        """Its index."""

def shake(
    rulebook: Rulebook,
    boxes: Sequence[Move],
    items: Sequence[Item],
    seen: Sequence[Item],
    *,
    seed: int,
    draws: int,
    threads: int,
) -> list[Upset]:
    """The worst of four pushes, for each draw of the errors that the size tolerance allows.

    There is one of the `items` for each of the `boxes`. `seen` are all whose sizes are known.
    `draws` is a multiple of `DRAWS_AT_A_TIME`.
    """
