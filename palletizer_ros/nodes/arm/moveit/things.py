"""What stands in the cell, as cuboids in the base frame."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from palletizer_ros.msg import Box, CellState, PalletState

from ....cell.picking import StageError
from ...poses import Matrix, from_pose, inverse, shift
from ..layout import station_frame
from ..settings import MoveItSettings
from .frames import Frames
from .paths.cuboids import Cuboid

OURS = "palletizer:"  # begins each of our objects' names; other people's objects are left alone
CONVEYOR = OURS + "conveyor"
MOVING = OURS + "moving_box"
NEXT = OURS + "next_box"  # in the gripper, in a plan made ahead
STACKED = OURS + "box:"
WAITING = OURS + "waiting:"

_FLOOR_THICKNESS = 0.1  # m
_FLOOR_GAP = 0.01  # m below the pallet's underside, for a robot that stands on the same floor


class Things:
    def __init__(self, frames: Frames, settings: MoveItSettings) -> None:
        self._frames = frames
        self._settings = settings

    def standing(self, state: CellState) -> list[Cuboid]:
        """The fixtures and the stacks."""
        frames = [self._frames.origin(pallet.header.frame_id) for pallet in state.pallets]
        found = list(self._fixtures(lowest_deck=min(frame[2, 3] for frame in frames)))
        for pallet, frame in zip(state.pallets, frames, strict=True):
            found += self._pallet(pallet, frame)
        return found

    def waiting(self, boxes: Sequence[Box]) -> list[Cuboid]:
        return [self.box(WAITING + box.id, box, self.waiting_pose(box)) for box in boxes]

    def waiting_pose(self, box: Box) -> Matrix:
        if frame := box.pose.header.frame_id:
            pose = self._frames.origin(frame) @ from_pose(box.pose.pose)
        else:
            pose = self._frames.origin(self._settings.pick_frame) @ shift(z=box.size.z / 2)
        if not np.isfinite(pose).all():
            raise StageError(f"the pose of box {box.id!r} is not finite")
        return pose

    def unseen(self, queue: Sequence[Box], seen: Sequence[Cuboid]) -> list[Cuboid]:
        """Where boxes of the `queue` may be: anywhere on the belt behind those that are `seen`."""
        length, width = self._settings.conveyor_length / 1000, self._settings.conveyor_width / 1000
        if not queue or not length:
            return []
        belt = self._frames.origin(self._settings.pick_frame)
        centres = [(inverse(belt) @ each.centre, each.size) for each in seen]
        front = min(centre[0, 3] - np.abs(centre[0, :3]) @ size / 2 for centre, size in centres)
        height = max(box.size.z for box in queue)
        centre = belt @ shift(x=front - length / 2, z=height / 2)
        return [Cuboid(OURS + "unseen", (length, width, height), centre)]

    def box(self, name: str, box: Box, centre: Matrix) -> Cuboid:
        """A little smaller than it is, so that resting on something is not a collision."""
        margin = self._settings.contact_margin / 1000
        x, y, z = (
            max(edge - 2 * margin, edge / 2) for edge in (box.size.x, box.size.y, box.size.z)
        )
        return Cuboid(name, (x, y, z), centre)

    def stack(self, pallet: PalletState) -> Cuboid:
        """What holds the deck and every box on it."""
        low, high = np.zeros(2), np.array([pallet.size.x, pallet.size.y])
        for each in pallet.placements:
            middle = np.array([each.pose.pose.position.x, each.pose.pose.position.y])
            half = np.array([each.size.x, each.size.y]) / 2
            low, high = np.minimum(low, middle - half), np.maximum(high, middle + half)
        (x, y), (length, width) = (low + high) / 2, high - low
        centre = self._frames.origin(pallet.header.frame_id) @ shift(x, y, pallet.height / 2)
        return Cuboid(OURS + "stack", (length, width, pallet.height), centre)

    def _pallet(self, state: PalletState, frame: Matrix) -> Iterator[Cuboid]:
        size = state.size
        if deck := self._settings.deck_thickness / 1000:
            centre = frame @ shift(size.x / 2, size.y / 2, -deck / 2)
            name = OURS + station_frame("pallet", state.station)
            yield Cuboid(name, (size.x, size.y, deck), centre)
        for each in state.placements:
            yield self.box(STACKED + each.box.id, each.box, frame @ from_pose(each.pose.pose))

    def _fixtures(self, *, lowest_deck: float) -> Iterator[Cuboid]:
        settings = self._settings
        if side := settings.floor_size / 1000:
            z = lowest_deck - settings.deck_thickness / 1000 - _FLOOR_GAP - _FLOOR_THICKNESS / 2
            yield Cuboid(OURS + "floor", (side, side, _FLOOR_THICKNESS), shift(z=z))
        length, height = settings.conveyor_length / 1000, settings.conveyor_height / 1000
        if length:
            offset = shift(x=settings.conveyor_run_out / 1000 - length / 2, z=-height / 2)
            centre = self._frames.origin(settings.pick_frame) @ offset
            yield Cuboid(CONVEYOR, (length, settings.conveyor_width / 1000, height), centre)


def is_box(name: str) -> bool:
    return name.startswith((STACKED, WAITING, MOVING))
