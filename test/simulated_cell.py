"""The cell in the real Gazebo, whose poses are read with Gazebo's own command."""

import json
import subprocess

import numpy as np
from launched_cell import LaunchedCell, matrix, transform
from palletizer_ros.srv import LocateBox
from std_srvs.srv import SetBool, Trigger
from transforms3d import quaternions

from palletizer_ros.nodes.gazebo.descriptions import WORLD, model_name


class SimulatedCell(LaunchedCell):
    def start(self, **arguments):
        self.launch("gazebo.launch.py", gui="false", speed=1, **arguments)
        self._offers = self.heard("placements")
        self.heard("pallet_state")

    def target(self, box_id):
        """In the world."""
        offer = [each for each in self._offers if each.box.id == box_id][-1]
        return self.pallet @ matrix(offer.pose.pose)

    def poses(self, topic="pose/info", prefix=model_name("")):
        """Of every box in the world, by its model's name. dynamic_pose/info omits frozen ones."""
        command = ["gz", "topic", "-e", "-n", "1", "--json-output", "-t", f"/world/{WORLD}/{topic}"]
        output = subprocess.run(command, capture_output=True, check=True, timeout=120).stdout
        return {
            pose["name"]: transform(
                [pose["position"].get(axis, 0) for axis in "xyz"],
                quaternions.quat2mat([pose["orientation"].get(axis, 0) for axis in "wxyz"]),
            )
            for pose in json.loads(output.splitlines()[0])["pose"]
            if pose["name"].startswith(prefix)
        }

    def ask(self, kind, service, **fields):
        client = self.node.create_client(kind, service)
        self.until(client.service_is_ready)
        return self.result(client.call_async(kind.Request(**fields)))

    def suck(self, on):
        return self.ask(SetBool, "gripper", data=on)

    def drop(self):
        return self.ask(Trigger, "drop_box")

    def locate(self, box_id):
        return self.ask(LocateBox, "locate_box", box_id=box_id)

    def end(self):
        output = self.shut_down()
        assert "Traceback" not in output
        assert "SIGTERM" not in output
        return output


def miss(pose, target):
    """In millimetres and degrees."""
    offset = np.linalg.inv(target) @ pose
    angle = np.arccos(np.clip((np.trace(offset[:3, :3]) - 1) / 2, -1, 1))
    return np.linalg.norm(offset[:3, 3]) * 1000, np.degrees(angle)
