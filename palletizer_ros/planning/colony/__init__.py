"""The tuned ant colony, which chooses the order, orientations and points, offline and live."""

from .decision import Decision
from .fill import WORK, Filled, fill_pallet
from .live import REMEMBERED, trails_of
from .moves import shifted, worth_of
from .pheromones import Pheromones, Worths

__all__ = [
    "REMEMBERED",
    "WORK",
    "Decision",
    "Filled",
    "Pheromones",
    "Worths",
    "fill_pallet",
    "shifted",
    "trails_of",
    "worth_of",
]
