"""What the real controller tells the joints to do, and what that does to the tool and the box."""

from xml.etree import ElementTree

import numpy as np
import yaml
from control_msgs.msg import JointTrajectoryControllerState
from sensor_msgs.msg import JointState

from palletizer_ros.nodes.arm import bringup
from palletizer_ros.nodes.launching import CONFIG

_INSTANT = 1e-3  # s


class Commanded:
    """Records the controller's own interpolation of each trajectory, at each of its updates."""

    def __init__(self, cell):
        self._cell = cell
        self._states = []
        self._subscription = cell.node.create_subscription(
            JointTrajectoryControllerState, "arm_controller/controller_state", self._hear, 1000
        )
        cell.until(lambda: self._states)
        self.names = self._states[0].joint_names

    def close(self):
        self._cell.node.destroy_subscription(self._subscription)

    def during(self, carry=None):
        """The points from a grip to its release; with no carry, all of them."""
        first, last = (_seconds(carry[0]), _seconds(carry[-1])) if carry else (0, np.inf)
        return [each.reference for each in self._states if first <= _seconds(each) <= last]

    def period(self):
        return np.median(np.diff([_seconds(each) for each in self._states]))

    def motions(self):
        """The points of each motion from rest to rest."""
        motions = [[]]
        for point in self.during():
            if np.abs(point.velocities).max(initial=0) > 1e-6:
                motions[-1].append(point)
            elif motions[-1]:
                motions.append([])
        return [motion for motion in motions if motion]

    def follow(self, points, held=None):
        """The poses of the tool, or of what it holds, with the speed and acceleration of each."""
        held = np.eye(4) if held is None else held
        before, now, after = (
            np.array([self._tool(point, time) @ held for point in points])
            for time in (-_INSTANT, 0, _INSTANT)
        )
        speeds = np.linalg.norm((after - before)[:, :3, 3], axis=1) / 2 / _INSTANT
        accelerations = np.linalg.norm((after - 2 * now + before)[:, :3, 3], axis=1) / _INSTANT**2
        return now, speeds, accelerations

    def shares_of_the_limits(self):
        """The most that any joint has used of its speed, and of its acceleration."""
        urdf = ElementTree.fromstring(bringup.robot_description())
        speeds = [urdf.find(f"joint[@name='{name}']/limit").get("velocity") for name in self.names]
        settings = yaml.safe_load((CONFIG / "moveit" / "move_group.yaml").read_text())
        limits = settings["/**"]["ros__parameters"]["robot_description_planning"]["joint_limits"]
        accelerations = [limits[name]["max_acceleration"] for name in self.names]
        points = [point for motion in self.motions() for point in motion]
        return (
            np.max(np.abs([point.velocities for point in points]) / np.array(speeds, dtype=float)),
            np.max(np.abs([point.accelerations for point in points]) / accelerations),
        )

    def _tool(self, point, time):
        """A little before or after the point."""
        speeds, accelerations = (
            np.array(values or [0.0] * len(self.names))
            for values in (point.velocities, point.accelerations)
        )
        positions = point.positions + speeds * time + accelerations * time**2 / 2
        return self._cell.tool(JointState(name=self.names, position=positions))

    def _hear(self, state):
        self._states.append(state)


def _seconds(message):
    return message.header.stamp.sec + message.header.stamp.nanosec / 1e9


def gap(pose, size, other_pose, other_size):
    """Between two cuboids, along the axis that parts them most; negative if none does.

    A box that leans may be parted from a tall wall only along an axis across an edge of each.
    """
    solids = [(pose[:3, :3], np.array(size)), (other_pose[:3, :3], np.array(other_size))]
    ours, theirs = (turn.T for turn, _ in solids)
    across = [np.cross(one, other) for one in ours for other in theirs]
    axes = [*ours, *theirs, *(a / np.linalg.norm(a) for a in across if np.linalg.norm(a) > 1e-6)]
    apart = other_pose[:3, 3] - pose[:3, 3]
    return max(
        abs(axis @ apart) - sum(np.abs(axis @ turn) @ edges / 2 for turn, edges in solids)
        for axis in axes
    )
