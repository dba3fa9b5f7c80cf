"""The sequence over all pallets, from the number that a file gives each placement."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from ...model import InputError


def steps_of(numbers: Sequence[Sequence[float | None]]) -> tuple[int, ...]:
    """`Plan.steps`, from each pallet's numbers in stacking order. Gaps between them are allowed."""
    if all(number is None for own in numbers for number in own):
        return ()
    taken: dict[float, tuple[int, str]] = {}
    for pallet, own in enumerate(numbers):
        for index, (before, number) in enumerate(pairwise([None, *own]), start=1):
            place = f"pallet {pallet + 1}: placement {index}"
            if number is None:
                raise InputError(f"{place}: has no step, though other placements have one")
            if number in taken:
                raise InputError(f"{place}: step {number} is also that of {taken[number][1]}")
            if before is not None and number < before:
                cause = "a pallet's placements must be in stacking order"
                raise InputError(f"{place}: step {number} comes after step {before}; {cause}")
            taken[number] = (pallet, place.replace(":", ","))
    return tuple(taken[number][0] for number in sorted(taken))
