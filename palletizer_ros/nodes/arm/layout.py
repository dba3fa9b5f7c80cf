"""Where things stand in the cell that this package ships. Metres, in the `world` frame.

The arm's base is at the origin and the floor at z = 0. The pick station and the first pallet have
the world's axes.
"""

from __future__ import annotations

import math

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
CONVEYOR_CENTRE = (
    PICK_STATION[0] + CONVEYOR_RUN_OUT - CONVEYOR_SIZE[0] / 2,
    PICK_STATION[1],
    CONVEYOR_SIZE[2] / 2,
)


def station_frame(first: str, station: int) -> str:
    """The name that a station's frame has unless it is given one; `first` is station 0's."""
    return f"{first}_{station}" if station else first
