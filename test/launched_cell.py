"""A cell under the real `ros2 launch`, watched from outside. The test is its gripper."""

import os
import re
import signal
import subprocess
import time
from contextlib import suppress
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import yaml
from arm_client import ArmClient
from geometry_msgs.msg import Point, Pose
from moveit_msgs.msg import CollisionObject, PlanningSceneComponents
from moveit_msgs.srv import ApplyPlanningScene, GetPlanningScene
from rcl_interfaces.srv import GetParameters
from rclpy.callback_groups import ReentrantCallbackGroup
from rclpy.parameter import parameter_value_to_python
from rclpy.task import Future
from ros_client import box
from sensor_msgs.msg import JointState
from shape_msgs.msg import SolidPrimitive
from std_srvs.srv import SetBool
from transforms3d import affines, axangles, euler, quaternions

from palletizer_ros import msg
from palletizer_ros.nodes.arm import bringup, layout


def transform(at=(0, 0, 0), rotation=None):
    return affines.compose(at, np.eye(3) if rotation is None else rotation, np.ones(3))


def matrix(pose):
    at, q = pose.position, pose.orientation
    return transform((at.x, at.y, at.z), quaternions.quat2mat((q.w, q.x, q.y, q.z)))


def block(name, corner, size):
    placement = msg.Placement(box=box(name, *size, mass=50.0))
    placement.size = placement.box.size
    placement.pose.header.frame_id = "pallet"
    x, y, z = (at + edge / 2 for at, edge in zip(corner, size, strict=True))
    placement.pose.pose.position = Point(x=x, y=y, z=z)
    return placement


class Kinematics:
    """Forward kinematics straight from the URDF, sharing nothing with MoveIt or the arm node."""

    def __init__(self, urdf, link="tool0"):
        joints = ElementTree.fromstring(urdf).findall("joint")
        above = {joint.find("child").get("link"): joint for joint in joints}
        self._chain = []
        while link in above:
            joint = above[link]
            at, rpy = (self._numbers(joint.find("origin"), name) for name in ("xyz", "rpy"))
            origin = transform(at, euler.euler2mat(*rpy))
            self._chain.insert(0, (joint.get("name"), origin, self._numbers(joint.find("axis"))))
            link = joint.find("parent").get("link")

    @staticmethod
    def _numbers(element, name="xyz"):
        text = "0 0 0" if element is None else element.get(name, "0 0 0")
        return [float(word) for word in text.split()]

    def __call__(self, state):
        angles, pose = dict(zip(state.name, state.position, strict=True)), np.eye(4)
        for name, origin, axis in self._chain:
            pose = pose @ origin
            if name in angles:
                pose = pose @ transform(rotation=axangles.axangle2mat(axis, angles[name]))
        return pose


class LaunchedCell(ArmClient):
    def __init__(self, folder):
        super().__init__(folder)
        self.tool = Kinematics(bringup.robot_description())
        self.pallet, self.station = transform(layout.PALLET_ORIGIN), transform(layout.PICK_STATION)
        *corner, yaw = layout.STATION_POSES[1]
        self.second_pallet = transform(corner, euler.euler2mat(0, 0, yaw))
        self.joints = None
        self.carry = None  # joint states since the grip
        self.carries = []  # those from each grip to its release
        self._fresh = Future()
        self.node.create_subscription(JointState, "joint_states", self._on_joints, 1)
        self._scene = self.node.create_client(GetPlanningScene, "get_planning_scene")
        self._apply = self.node.create_client(ApplyPlanningScene, "apply_planning_scene")

    def launch(self, file, **arguments):
        """Launch one of the package's files by name, or any file by its `Path`."""
        log = self.folder / f"{Path(file).name}.log"
        what = [file] if isinstance(file, Path) else ["palletizer_ros", file]
        arguments = {"operator": "false", **arguments}  # or each would take the usual port
        words = [f"{name}:={value}" for name, value in arguments.items()]
        with log.open("w") as output:
            self.process = subprocess.Popen(
                ["ros2", "launch", *what, f"namespace:={self.namespace}", *words],
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
                env={**os.environ, "PYTHONUNBUFFERED": "1"},
                start_new_session=True,
                # A test run in the background would hand down an ignored SIGINT.
                preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
            )
        self.process.log = log
        self._exits.callback(self._end, self.process)
        return self.process

    def launch_cell(self, **arguments):
        self.be_the_gripper()
        arguments = {"speed": 1, **arguments}
        self.launch("cell.launch.py", rviz="false", gripper="external", **arguments)
        self.arm(lambda status: not status["message"].startswith("waiting"))

    def users_file(self, **nodes):
        """Parameters for each node by its name, and a planner that does not search."""
        nodes = {"planner_node": {"effort": 0.0}, **nodes}
        sections = {f"/**/{name}": {"ros__parameters": values} for name, values in nodes.items()}
        (users := self.folder / "users.yaml").write_text(yaml.safe_dump(sections))
        return users

    def be_the_gripper(self):
        group = ReentrantCallbackGroup()
        self.node.create_service(SetBool, "gripper", self._on_gripper, callback_group=group)

    def until_logged(self, text):
        self.until(lambda: text in self.process.log.read_text())

    def wait(self, seconds):
        later = time.monotonic() + seconds
        self.until(lambda: time.monotonic() > later)

    def pid(self, executable):
        pattern = rf"\[{executable}-\d+\]: process started with pid \[(\d+)\]"
        return int(re.findall(pattern, self.process.log.read_text())[-1])

    def shut_down(self):
        """Interrupt the launch, check that it leaves nothing behind, and return its output."""
        self.process.send_signal(signal.SIGINT)
        assert self.process.wait(30) == 0
        with suppress(ProcessLookupError):
            os.killpg(self.process.pid, 0)
            raise AssertionError("a process outlived the launch")
        return self.process.log.read_text()

    def error(self, carry, placement):
        """How far from its target the arm's joints left a box: metres and degrees."""
        waiting = self.station @ transform((0, 0, placement.box.size.z / 2))
        if placement.box.pose.header.frame_id:
            waiting = matrix(placement.box.pose.pose)
        grip, release = self.tool(carry[0]), self.tool(carry[-1])
        assert abs(grip[2, 3] - waiting[2, 3] - placement.box.size.z / 2) < 0.002, "gripped the air"
        released = release @ np.linalg.inv(grip) @ waiting
        pallet = self.second_pallet if placement.station else self.pallet
        miss = np.linalg.inv(pallet @ matrix(placement.pose.pose)) @ released
        angle = np.arccos(np.clip((np.trace(miss[:3, :3]) - 1) / 2, -1, 1))
        return np.linalg.norm(miss[:3, 3]), np.degrees(angle)

    def assert_on_target(self, carry, placement):
        distance, angle = self.error(carry, placement)
        assert distance < 0.002, placement.box.id
        assert angle < 1, placement.box.id

    def lean(self, carry):
        """The most that the box leaned, in degrees."""
        return np.degrees(np.arccos(min(1, *(-self.tool(state)[2, 2] for state in carry))))

    def parameters(self, node, *names):
        client = self.node.create_client(GetParameters, f"{node}/get_parameters")
        self.until(client.service_is_ready)

        def declared():
            values = self.result(client.call_async(GetParameters.Request(names=names))).values
            return len(values) == len(names) and list(map(parameter_value_to_python, values))

        return self.until(declared)

    def scene(self):
        """The ids of the objects in MoveIt's world, and of those attached to the arm."""
        parts = PlanningSceneComponents
        wanted = parts(components=parts.WORLD_OBJECT_NAMES | parts.ROBOT_STATE_ATTACHED_OBJECTS)
        scene = self.result(
            self._scene.call_async(GetPlanningScene.Request(components=wanted))
        ).scene
        attached = {each.object.id for each in scene.robot_state.attached_collision_objects}
        return {each.id for each in scene.world.collision_objects}, attached

    def obstacle(self, name, centre=None, size=None):
        """Add a cuboid to MoveIt's world; with no size, remove it."""
        shape = CollisionObject(id=name, operation=CollisionObject.REMOVE)
        if size:
            shape.operation, shape.header.frame_id = CollisionObject.ADD, layout.WORLD_FRAME
            shape.pose.position.x, shape.pose.position.y, shape.pose.position.z = centre
            shape.primitives = [SolidPrimitive(type=SolidPrimitive.BOX, dimensions=size)]
            shape.primitive_poses = [Pose()]
        request = ApplyPlanningScene.Request()
        request.scene.is_diff = request.scene.robot_state.is_diff = True
        request.scene.world.collision_objects = [shape]
        assert self.result(self._apply.call_async(request)).success

    def _on_joints(self, state):
        self.joints = state
        if self.carry is not None:
            self.carry.append(state)
        fresh, self._fresh = self._fresh, Future()
        fresh.set_result(state)

    async def _on_gripper(self, request, response):
        state = await self._fresh
        if self.carry and not request.data:
            self.carries.append(self.carry)
        self.carry = [state] if request.data else None
        response.success = True
        return response

    @staticmethod
    def _end(process):
        process.send_signal(signal.SIGINT)
        with suppress(subprocess.TimeoutExpired):
            process.wait(30)
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
