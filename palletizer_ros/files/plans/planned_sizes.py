"""Placements whose planned size is not the size that their box was given with."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from ...model import InputError, Placement, Rules, settings_of
from ...model.units import MAX_LENGTH
from ..columns import SIZES

GIVEN_COLUMNS = {size: f"given_{size}_mm" for size in SIZES}  # of a pick list
# In mm: the most that a plan's rules can hold.
MAX_TOLERANCE = next(
    int(entry.high or 0) for entry in settings_of(Rules) if entry.name == "size_tolerance"
)


def placed_within(size_tolerance: int, **fields: Any) -> Placement:
    """Under a tolerance, a size beyond it opens too: it is for the checker to name."""
    if not size_tolerance:
        return Placement(**fields)
    placement = fitted(**fields)
    return replace(placement, size_tolerance=max(size_tolerance, placement.size_tolerance))


def fitted(**fields: Any) -> Placement:
    """A placement with the least tolerance that admits its size."""
    placement = Placement(size_tolerance=MAX_LENGTH, **fields)
    if min(placement.size) < 1:
        raise InputError(f"size must be 1 mm or more each way, not {placement.size}")
    pairs = zip(sorted(placement.size), sorted(placement.box.size), strict=True)
    return replace(placement, size_tolerance=max(abs(planned - own) for planned, own in pairs))
