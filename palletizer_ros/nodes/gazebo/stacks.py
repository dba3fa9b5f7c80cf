"""The boxes on the pallets: where they rest, and how far that is from their targets."""

from __future__ import annotations

import math
from collections.abc import Mapping

import numpy as np
from geometry_msgs.msg import PoseStamped

from ... import msg
from ..arm import layout
from ..poses import Matrix, angle_between, inverse, shift, turn
from .camera import stamped
from .cartons import Carton, size_of
from .contact import Cuboid, settled
from .figures import PalletFigures
from .planner_view import PlannerView
from .settings import LineSettings
from .simulator import Simulator

_PATIENCE = 5.0  # s for a box to come to rest
_STILL_TIME = 0.05  # s
_STILL = 0.0003  # m, and rad


class Stacks:
    def __init__(
        self,
        simulator: Simulator,
        planner: PlannerView,
        floor: layout.Layout,
        cartons: Mapping[str, Carton],
        settings: LineSettings,
    ) -> None:
        self.pallet_of: dict[str, int] = {}  # by box id, the pallet's number
        self._simulator = simulator
        self._planner = planner
        self._frames = [shift(x, y, z) @ turn(yaw) for x, y, z, yaw in floor.stations]
        self._cartons = cartons
        self._settings = settings
        self._loose: set[int] = set()  # pallets that `freeze` spares

    def add(self, box_id: str, pallet: msg.PalletState) -> None:
        """The planner has confirmed the box."""
        self.pallet_of[box_id] = pallet.number
        if len(self._loose) < self._settings.loose_pallets:
            self._loose.add(pallet.number)
        if not self._is_loose(pallet):
            self._simulator.freeze(self._cartons[box_id].real, self._settled(box_id))

    def on(self, pallet: msg.PalletState) -> list[str]:
        return [box_id for box_id, number in self.pallet_of.items() if number == pallet.number]

    def target(self, box_id: str) -> Matrix | None:
        """In the world. None for a box that the planner has given no place."""
        found = self._planner.targets.get(box_id)
        return None if found is None else self._frames[found[0]] @ found[1]

    def error(self, box_id: str) -> tuple[float, float]:
        """In millimetres and degrees, as the box lies in Gazebo now."""
        station, target = self._planner.targets[box_id]
        return _placement_error(self._simulator.box_pose(box_id), self._frames[station] @ target)

    def figures(self, pallet: msg.PalletState) -> PalletFigures:
        return PalletFigures(
            number=pallet.number,
            station=pallet.station,
            fill=pallet.fill,
            full=pallet.full,
            loose=self._is_loose(pallet),
            errors={box_id: self.error(box_id) for box_id in self.on(pallet)},
        )

    def locate(self, box_id: str) -> tuple[PoseStamped | None, str]:
        """Where a box has come to rest on a pallet, or why that cannot be said."""
        if box_id not in self._cartons:
            return None, f"there is no box {box_id!r} in the cell"
        if not self._comes_to_rest(box_id):
            return None, "it does not come to rest"
        pose = self._settled(box_id)
        for pallet, frame in zip(self._planner.state.pallets, self._frames, strict=True):
            seen = inverse(frame) @ pose
            x, y, z = seen[:3, 3]
            if 0 <= x <= pallet.size.x and 0 <= y <= pallet.size.y and z > 0:
                return stamped(seen, pallet.header.frame_id, self._simulator.time), ""
        return None, "it lies beside the pallet"

    def _is_loose(self, pallet: msg.PalletState) -> bool:
        return not self._settings.freeze or pallet.number in self._loose

    def _comes_to_rest(self, box_id: str) -> bool:
        deadline = self._simulator.time + _PATIENCE
        while (before := self._simulator.now.box(box_id)) is not None:
            self._simulator.pause(_STILL_TIME)
            after = self._simulator.now.box(box_id)
            if after is not None and np.abs(after - before).max() < _STILL:
                return True
            if self._simulator.time > deadline:
                break
        return False

    def _settled(self, box_id: str) -> Matrix:
        now = self._simulator.now
        boxes = {
            key: Cuboid(pose, size_of(carton.real))
            for key, carton in dict(self._cartons).items()
            if (pose := now.box(key)) is not None
        }
        box = boxes.pop(box_id)
        depth = layout.DECK_THICKNESS
        deck = Cuboid(shift(box.pose[0, 3], box.pose[1, 3], depth / 2), np.array([1, 1, depth]))
        return settled(box, [deck, *boxes.values()])


def _placement_error(pose: Matrix, target: Matrix) -> tuple[float, float]:
    """In millimetres and degrees. A box turned by half a turn is the same box."""
    angle = min(angle_between(pose, target @ turn(half * math.pi)) for half in (0, 1))
    return float(np.linalg.norm((pose - target)[:3, 3])) * 1000, math.degrees(angle)
