"""The cell in the real Gazebo, whose poses are read with Gazebo's own command."""

import json
import math
import subprocess

import numpy as np
from builtin_interfaces.msg import Duration
from control_msgs.action import FollowJointTrajectory
from launched_cell import LaunchedCell, matrix, transform
from palletizer_ros.msg import Box
from palletizer_ros.srv import LocateBox
from rclpy.action import ActionClient
from std_srvs.srv import SetBool, Trigger
from trajectory_msgs.msg import JointTrajectoryPoint
from transforms3d import euler, quaternions

from palletizer_ros.nodes.arm import layout
from palletizer_ros.nodes.gazebo.descriptions import WORLD, model_name
from palletizer_ros.nodes.gazebo.figures import Report
from palletizer_ros.nodes.qos import LOSSLESS

JOINTS = ["shoulder_pan", "shoulder_lift", "elbow", "wrist_pitch", "wrist_roll", "wrist_yaw"]


class SimulatedCell(LaunchedCell):
    def start(self, floor=layout.ROOMY, **arguments):
        arguments |= {"sigterm_timeout": 20}  # s; on a busy machine, the usual 5 is too few to end
        self.launch("gazebo.launch.py", gui="false", speed=1, record_dir=self.folder, **arguments)
        for listener in list(self.node.subscriptions):
            if listener.topic_name.endswith("joint_states"):  # unused, and costly
                self.node.destroy_subscription(listener)
        self.frames = [transform(at, euler.euler2mat(0, 0, yaw)) for *at, yaw in floor.stations]
        self.shown = []
        self.node.create_subscription(Box, "box_poses", self.shown.append, LOSSLESS)
        self.offers = self.heard("placements")
        self.heard("pallet_state")

    def report(self):
        self.until_logged("No more boxes")
        return Report.read(self.folder / "report.json")

    def move_tool(self, *points):
        """Through points in the world, pointing down, by the controller and past every check."""
        goal = FollowJointTrajectory.Goal()
        goal.trajectory.joint_names = JOINTS
        goal.trajectory.points = [
            JointTrajectoryPoint(positions=posture(*point), time_from_start=Duration(sec=second))
            for second, point in enumerate(points, start=1)
        ]
        name = "arm_controller/follow_joint_trajectory"
        controller = ActionClient(self.node, FollowJointTrajectory, name)
        self.until(controller.server_is_ready)
        self.result(self.result(controller.send_goal_async(goal)).get_result_async())
        controller.destroy()

    def target(self, box_id):
        """In the world."""
        offer = [each for each in self.offers if each.box.id == box_id][-1]
        return self.frames[offer.station] @ matrix(offer.pose.pose)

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


def posture(x, y, z):
    """Of the arm in urdf/: two limbs of 1.3 m from a height of 1.7 m, and 0.45 m to the tool."""
    out, up = math.hypot(x, y), z + 0.45 - 1.7
    bend = math.acos(math.hypot(out, up) / 2.6)
    lift = -math.atan2(up, out) - bend
    return [math.atan2(y, x) % math.tau, lift, 2 * bend, -lift - 2 * bend, 0.0, 0.0]


def miss(pose, target):
    """In millimetres and degrees."""
    offset = np.linalg.inv(target) @ pose
    angle = np.arccos(np.clip((np.trace(offset[:3, :3]) - 1) / 2, -1, 1))
    return np.linalg.norm(offset[:3, 3]) * 1000, np.degrees(angle)
