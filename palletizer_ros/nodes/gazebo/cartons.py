"""A carton as it really is, and as the line has measured it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ...generated import made_and_measured
from ...model import Box

_DENSITY = 150e-9  # kg/mm³, of a box whose weight is unknown: physics needs a mass


@dataclass(frozen=True)
class Carton:
    real: Box  # only Gazebo knows it
    scanned: Box  # what the planner and the arm are told

    @property
    def id(self) -> str:
        return self.real.id


def cartons(boxes: Iterable[Box], seed: int, scanner_error: float) -> Iterator[Carton]:
    """With no `scanner_error`, in mm, each is exactly its box."""
    if not scanner_error:
        return (Carton(box, box) for box in boxes)
    return (Carton(*pair) for pair in made_and_measured(boxes, seed, scanner_error))


def size_of(box: Box) -> NDArray[np.float64]:
    """In metres, unrounded."""
    return np.array(box.exact_size) / 1000


def mass_of(box: Box) -> float:
    return box.weight or box.volume * _DENSITY
