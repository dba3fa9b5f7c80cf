"""A box to be stacked."""

from __future__ import annotations

from dataclasses import dataclass, field
from itertools import permutations

from .errors import InputError
from .units import MAX_LENGTH, UNKNOWN, Exact, exact_size, finite, round_up

Size = tuple[int, int, int]  # mm

MAX_ID_LENGTH = 128  # characters, of an id or a SKU
MAX_WEIGHT = 100_000  # kg
MAX_RANK = 1_000_000  # the highest `stack_class` or `stop`

EDGES = "lwh"  # the letters of `upright_edges`


@dataclass(frozen=True, kw_only=True, slots=True)
class Box:
    """A rigid cuboid with its mass at its centre. Sizes are rounded up to whole millimetres.

    `exact_size` keeps them as given, since a plan may round an edge down: see `fitting`. Boxes
    are compared by it, so the box in a plan equals the one that was handed in.
    """

    id: str
    length: int = field(compare=False)  # mm
    width: int = field(compare=False)  # mm
    height: int = field(compare=False)  # mm
    weight: float = 0.0  # kg; 0 when unknown
    max_load: float | None = None  # kg that may rest on it; None: no limit
    sku: str = ""
    upright: bool = False  # never laid on its side, even where the rules allow tipping
    upright_edges: str = ""  # those of "l", "w" and "h" that may point up; empty: any
    stack_class: int | None = None  # it rests only on boxes of this class or a higher one
    stop: int | None = None  # no box of a later stop lies over it
    order_id: str = ""  # boxes of different orders never share a pallet
    # A fragile or unstackable box carries nothing: each sets `max_load` to 0.
    fragile: bool = field(default=False, compare=False, repr=False)
    stackable: bool = field(default=True, compare=False, repr=False)
    exact_size: Exact = field(default=UNKNOWN, repr=False)  # follows from the sizes

    def __post_init__(self) -> None:
        for name in ("id", "sku", "order_id", "upright_edges"):
            text = getattr(self, name)
            if not isinstance(text, str):
                raise InputError(f"{name} must be text, not {text!r}")
            if len(text) > MAX_ID_LENGTH:
                raise InputError(f"{name} has {len(text)} characters; the limit is {MAX_ID_LENGTH}")
        if not self.id:
            raise InputError("id must not be empty")
        for name in ("upright", "fragile", "stackable"):
            if not isinstance(getattr(self, name), bool):
                raise InputError(f"{name} must be true or false, not {getattr(self, name)!r}")
        for name in ("stack_class", "stop"):
            if getattr(self, name) is not None:
                object.__setattr__(self, name, _rank(name, getattr(self, name)))
        if self.upright_edges:
            object.__setattr__(self, "upright_edges", _edges(self.upright_edges, self.upright))
        self._round()
        object.__setattr__(self, "weight", _mass("weight", self.weight))
        if self.weight > MAX_WEIGHT:
            raise InputError(f"weight must be at most {MAX_WEIGHT} kg, not {self.weight:g}")
        if self.max_load is not None:
            object.__setattr__(self, "max_load", _mass("max_load", self.max_load))
        if self.fragile or not self.stackable:
            object.__setattr__(self, "max_load", 0.0)

    def _round(self) -> None:
        given = self.size
        is_plain = all(type(edge) is int and 0 < edge <= MAX_LENGTH for edge in given)
        if is_plain and self.exact_size in (UNKNOWN, given):  # the usual case, and far quicker
            object.__setattr__(self, "exact_size", given)
            return
        for name, edge in zip(("length", "width", "height"), given, strict=True):
            object.__setattr__(self, name, round_up(name, edge))
        object.__setattr__(self, "exact_size", exact_size(given, self.exact_size))

    @property
    def size(self) -> Size:
        return (self.length, self.width, self.height)

    @property
    def volume(self) -> int:
        """In mm³."""
        return self.length * self.width * self.height

    def standing_heights(self, *, tipping: bool) -> frozenset[int]:
        """How tall it is on each side that it may stand on."""
        letters = self.upright_edges or EDGES
        if self.upright or not tipping:
            letters = "h" * ("h" in letters)
        return frozenset(self.size[EDGES.index(letter)] for letter in letters)

    def orientations(self, *, tipping: bool) -> tuple[Size, ...]:
        """Its distinct sizes along a pallet's axes, the same whichever edge is called length."""
        heights = self.standing_heights(tipping=tipping)
        sizes = {(a, b, c) for a, b, c in permutations(self.size) if c in heights}
        return tuple(sorted(sizes, key=lambda size: (size[2] != self.height, size[2], size[1])))


def _edges(letters: str, upright: bool) -> str:
    """In lower case, and in the order of `EDGES`."""
    given = set(letters.lower())
    if not given <= set(EDGES):
        raise InputError(f"upright_edges must be letters among l, w and h, not {letters!r}")
    if upright and "h" not in given:
        raise InputError(f"upright says that the height points up; upright_edges is {letters!r}")
    return "".join(letter for letter in EDGES if letter in given)


def _rank(name: str, value: float) -> int:
    number = finite(name, value)
    if not number.is_integer() or not 0 <= number <= MAX_RANK:
        raise InputError(f"{name} must be a whole number from 0 to {MAX_RANK}, not {number:.10g}")
    return int(number)


def _mass(name: str, value: float) -> float:
    kilograms = finite(name, value)
    if kilograms < 0:
        raise InputError(f"{name} must be 0 kg or more, not {kilograms:g}")
    return kilograms
