"""An estimate of the weight on each box, for display."""

from __future__ import annotations

from ...model import Stack


def loads_on(stack: Stack, contact_tolerance: int) -> list[float]:
    """In kg, with each box's weight and load passed down in proportion to the areas that carry it.

    Rigid boxes can share a load in many ways, and the checker accepts any that crushes nothing.
    """
    import numpy as np

    low = np.array([placed.position for placed in stack.placements]).reshape(-1, 3)
    high = low + np.array([placed.size for placed in stack.placements]).reshape(-1, 3)
    loads = np.zeros(len(low))
    for upper in np.argsort(-low[:, 2]):
        drop = low[upper, 2] - high[:, 2]
        shared = np.minimum(high[upper, :2], high[:, :2]) - np.maximum(low[upper, :2], low[:, :2])
        areas = shared.clip(0).prod(axis=1) * ((drop >= 0) & (drop <= contact_tolerance))
        if areas.any():
            loads += (stack.placements[upper].box.weight + loads[upper]) * areas / areas.sum()
    return loads.round(3).tolist()
