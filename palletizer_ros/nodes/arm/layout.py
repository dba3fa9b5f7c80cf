"""Where things stand in the cells that this package ships. Metres, in the `world` frame.

The arm's base is at the origin and the floor at z = 0. The pick station has the world's axes.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

from ...model import Pallet

WORLD_FRAME = "world"
PALLET_FRAME = "pallet"
PICK_FRAME = "pick_station"

DECK_THICKNESS = 0.144
PALLET_ORIGIN = (-0.6, 0.95, DECK_THICKNESS)  # the deck's corner of least x and y
# x, y, z and yaw of each station's frame. The second is the first, a quarter turn further round.
STATION_POSES = ((*PALLET_ORIGIN, 0.0), (0.95, 0.6, DECK_THICKNESS, -math.pi / 2))

# The belt runs along +x. A box stops with the centre of its base at the pick station.
CONVEYOR_SIZE = (2.6, 0.8, 0.75)
PICK_STATION = (-1.4, -0.3, CONVEYOR_SIZE[2])
CONVEYOR_RUN_OUT = 0.5  # of belt beyond the pick station

_ARM_RADIUS = 2.3  # within which the arm picks from the belt, and can still lift the box high


@dataclass(frozen=True, kw_only=True)
class Layout:
    """The stations and the conveyor. The defaults leave wide aisles between them."""

    stations: tuple[tuple[float, float, float, float], ...] = STATION_POSES
    pick_station: tuple[float, float, float] = PICK_STATION
    conveyor_length: float = CONVEYOR_SIZE[0]

    @property
    def conveyor_start(self) -> float:
        """The x of its far end."""
        return self.pick_station[0] + CONVEYOR_RUN_OUT - self.conveyor_length

    @property
    def farthest_pick(self) -> float:
        """The least x at which the arm can pick from the belt."""
        return -math.sqrt(_ARM_RADIUS**2 - self.pick_station[1] ** 2)

    def base_seen_from(self, station: int) -> tuple[float, float]:
        """The arm's axis, in a station's frame."""
        x, y, _, yaw = self.stations[station]
        cos, sin = math.cos(yaw), math.sin(yaw)
        return -(x * cos + y * sin), x * sin - y * cos


ROOMY = Layout()


def simulated(stations: int, pallet: Pallet) -> Layout:
    """Gazebo's. Two stations flank the belt, so that each swing is short and passes no stack."""
    if stations == 1:
        return Layout(stations=STATION_POSES[:1])
    near_end, near_side = -0.5, CONVEYOR_SIZE[1] / 2 + 0.2
    return Layout(
        stations=(
            (near_end, -near_side, DECK_THICKNESS, math.pi),
            (near_end - pallet.length / 1000, near_side, DECK_THICKNESS, 0.0),
        ),
        pick_station=(-1.05, 0.0, CONVEYOR_SIZE[2]),
        conveyor_length=3.8,
    )


def station_frame(first: str, station: int) -> str:
    """The name that a station's frame has unless it is given one; `first` is station 0's."""
    return f"{first}_{station}" if station else first
