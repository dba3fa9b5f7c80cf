"""Where the cell's frames are, seen from the robot."""

from __future__ import annotations

from rclpy.node import Node
from rclpy.time import Time
from tf2_ros import Buffer, TransformException, TransformListener

from ....cell.picking import StageError
from ...poses import Matrix, from_transform


class Frames:
    """Brings poses into the robot's base frame, through tf2."""

    def __init__(self, node: Node, base: str) -> None:
        self._base = base
        self._buffer = Buffer()
        self._listener = TransformListener(self._buffer, node)

    def origin(self, frame: str) -> Matrix:
        try:
            found = self._buffer.lookup_transform(self._base, frame, Time()).transform
        except TransformException as error:
            raise StageError(f"no transform from {frame!r} to {self._base!r}: {error}") from error
        return from_transform(found)
