"""A box to be stacked."""

from __future__ import annotations

from dataclasses import dataclass, field
from itertools import permutations

from .errors import InputError
from .units import MAX_LENGTH, UNKNOWN, Exact, exact_size, finite, round_up

Size = tuple[int, int, int]  # mm

MAX_ID_LENGTH = 128  # characters, of an id or a SKU
MAX_WEIGHT = 100_000  # kg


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
    # A fragile or unstackable box carries nothing: each sets `max_load` to 0.
    fragile: bool = field(default=False, compare=False, repr=False)
    stackable: bool = field(default=True, compare=False, repr=False)
    exact_size: Exact = field(default=UNKNOWN, repr=False)  # follows from the sizes

    def __post_init__(self) -> None:
        for name in ("id", "sku"):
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

    def orientations(self, *, tipping: bool) -> tuple[Size, ...]:
        """Its distinct sizes along a pallet's axes, the same whichever edge is called length."""
        sizes = {(a, b, c) for a, b, c in permutations(self.size)}
        if self.upright or not tipping:
            sizes = {size for size in sizes if size[2] == self.height}
        return tuple(sorted(sizes, key=lambda size: (size[2] != self.height, size[2], size[1])))


def _mass(name: str, value: float) -> float:
    kilograms = finite(name, value)
    if kilograms < 0:
        raise InputError(f"{name} must be 0 kg or more, not {kilograms:g}")
    return kilograms
