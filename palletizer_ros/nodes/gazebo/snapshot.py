"""The world at one moment."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from transforms3d.quaternions import quat2mat

from .contact import Array
from .descriptions import ROBOT, model_name


@dataclass(frozen=True)
class Snapshot:
    """Poses are converted when they are first asked for: there are many, and they come often."""

    time: float = 0.0  # s
    # Gazebo's messages, by name: of models in the world, and of links in their model.
    moving: Mapping[str, Any] = field(default_factory=dict)
    frozen: Mapping[str, Array] = field(default_factory=dict)  # by box id
    _converted: dict[str, Array] = field(default_factory=dict)

    def box(self, box_id: str) -> Array | None:
        """Its centre in the world. None if it is not there."""
        if box_id in self.frozen:
            return self.frozen[box_id]
        name = model_name(box_id)
        return self.pose(name) if name in self.moving else None

    def link(self, name: str) -> Array:
        """One of the arm's, in the world."""
        return self.pose(ROBOT) @ self.pose(name)

    def pose(self, name: str) -> Array:
        if name not in self._converted:
            at, q = self.moving[name].position, self.moving[name].orientation
            pose = np.eye(4)
            pose[:3, :3], pose[:3, 3] = quat2mat((q.w, q.x, q.y, q.z)), (at.x, at.y, at.z)
            self._converted[name] = pose
        return self._converted[name]
