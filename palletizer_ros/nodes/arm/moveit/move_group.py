"""The adapter to `move_group`: plain `moveit_msgs`, so it suits any arm's MoveIt configuration."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import islice
from threading import Event
from typing import Any

from geometry_msgs.msg import Pose, Vector3
from moveit_msgs.action import ExecuteTrajectory
from moveit_msgs.msg import (
    Constraints,
    ContactInformation,
    JointConstraint,
    MoveItErrorCodes,
    PlanningScene,
    PlanningSceneComponents,
    RobotState,
    RobotTrajectory,
)
from moveit_msgs.srv import (
    ApplyPlanningScene,
    GetCartesianPath,
    GetMotionPlan,
    GetPlanningScene,
    GetPositionIK,
    GetStateValidity,
)
from rclpy.action import ActionClient
from rclpy.node import Node
from std_msgs.msg import String
from trajectory_msgs.msg import JointTrajectory

from ....cell.picking import StageError
from ...poses import Matrix, to_pose
from ..calls import call, finished, from_executor
from ..settings import MoveItSettings
from .trajectories import flaw_of

_SERVICES = {
    ApplyPlanningScene: "apply_planning_scene",
    GetCartesianPath: "compute_cartesian_path",
    GetMotionPlan: "plan_kinematic_path",
    GetPlanningScene: "get_planning_scene",
    GetPositionIK: "compute_ik",
    GetStateValidity: "check_state_validity",
}
_ERRORS = {
    code: name.lower().replace("_", " ")
    for name in dir(MoveItErrorCodes)
    if name.isupper() and isinstance(code := getattr(MoveItErrorCodes, name), int)
}
# As when a way collides once MoveIt has rounded its corners.
_FLAWED = (MoveItErrorCodes.FAILURE, MoveItErrorCodes.INVALID_MOTION_PLAN)
_GOAL_TOLERANCE = 1e-5  # rad
_IK_TIMEOUT = 200_000_000  # ns
_BRAKING = 5.0  # s allowed for a stopped motion to end
_STILL_TIME = 0.1  # s
_STILL_ANGLE = 0.001  # rad that a joint at rest may seem to move in that time
_POLL = 0.02  # s, the longest that an interruption goes unseen
_AT_ONCE = 8  # requests; a service keeps ten waiting, and drops the rest
# MoveIt gives a point every 0.1 s, so a slow motion shows the way that it found more exactly.
_SEARCH_PACE = 0.3


class PlanningError(Exception):
    """MoveIt answered, and the answer is no."""


class FlawedWayError(PlanningError):
    """A search has found a way, but not one that can be used. The next finds another."""


class MoveGroup:
    """Poses are those of the tool link, in the base frame. Every method blocks."""

    def __init__(self, node: Node, settings: MoveItSettings, closing: Event) -> None:
        self._settings = settings
        self._node = node
        self._closing = closing
        self._clients = {kind: node.create_client(kind, name) for kind, name in _SERVICES.items()}
        self._execute = ActionClient(node, ExecuteTrajectory, "execute_trajectory")
        self._events = node.create_publisher(String, "trajectory_execution_event", 1)

    def is_up(self) -> bool:
        services = all(client.service_is_ready() for client in self._clients.values())
        return services and self._execute.server_is_ready()

    def scene(self) -> PlanningScene:
        """What is attached to the robot, and the names of the other objects."""
        parts = PlanningSceneComponents
        return self._scene(parts.ROBOT_STATE_ATTACHED_OBJECTS | parts.WORLD_OBJECT_NAMES)

    def apply(self, change: PlanningScene) -> None:
        if not self._call(ApplyPlanningScene, ApplyPlanningScene.Request(scene=change)).success:
            raise StageError("move_group refused a change to the planning scene")

    def node_name(self) -> str:
        """With its namespace. It need not be `move_group`."""
        service = self._node.resolve_service_name(_SERVICES[GetMotionPlan])
        for name, namespace in self._node.get_node_names_and_namespaces():
            with suppress(RuntimeError):  # the node has just ended
                if service in dict(self._node.get_service_names_and_types_by_node(name, namespace)):
                    return f"{namespace.rstrip('/')}/{name}"
        raise StageError("move_group is not running")

    def group_joints(self) -> list[str]:
        """No service lists them, but they are named in a path that leads nowhere."""
        group, tool = self._settings.group, self._settings.tool_link
        request = GetCartesianPath.Request(group_name=group, waypoints=[Pose()], max_step=1.0)
        request.start_state.is_diff = True
        request.header.frame_id = request.link_name = tool
        request.max_velocity_scaling_factor = request.max_acceleration_scaling_factor = 1.0
        answer = self._call(GetCartesianPath, request)
        _check(answer.error_code, f"move_group cannot move {tool!r} with {group!r}", StageError)
        return list(answer.solution.joint_trajectory.joint_names)

    def joints(self) -> dict[str, float]:
        """Where they are now."""
        now = self._scene(PlanningSceneComponents.ROBOT_STATE).robot_state.joint_state
        return dict(zip(now.name, now.position, strict=True))

    def contacts(self, states: Iterable[RobotState]) -> Iterator[list[ContactInformation]]:
        """For each state, the links and objects that overlap in the scene."""
        client, group = self._clients[GetStateValidity], self._settings.group
        requests = (GetStateValidity.Request(group_name=group, robot_state=each) for each in states)
        while answers := [client.call_async(each) for each in islice(requests, _AT_ONCE)]:
            for answer in reversed(answers):  # once the last has come, there is no more waiting
                if not finished(answer, self._settings.service_timeout, unless=self._closing):
                    for each in answers:
                        client.remove_pending_request(each)
                    raise StageError(f"the service {client.srv_name} did not answer")
            yield from (answer.result().contacts for answer in answers)

    def solve(self, pose: Matrix, seed: RobotState) -> RobotState:
        """Joint positions, free of collisions and near `seed`, that put the tool at `pose`."""
        request = GetPositionIK.Request()
        query = request.ik_request
        query.group_name, query.ik_link_name = self._settings.group, self._settings.tool_link
        query.robot_state, query.avoid_collisions = seed, True
        query.pose_stamped.header.frame_id = self._settings.base_frame
        query.pose_stamped.pose = to_pose(pose)
        query.timeout.nanosec = _IK_TIMEOUT
        answer = self._call(GetPositionIK, request)
        _check(answer.error_code, "the pose is blocked or out of reach", PlanningError)
        return answer.solution

    def search(
        self, start: RobotState, goal: RobotState, along: Constraints | None
    ) -> JointTrajectory:
        """Any way from one state to another."""
        request = GetMotionPlan.Request()
        query = request.motion_plan_request
        query.group_name, query.start_state = self._settings.group, start
        query.max_velocity_scaling_factor = query.max_acceleration_scaling_factor = _SEARCH_PACE
        query.allowed_planning_time = self._settings.planning_time
        query.num_planning_attempts = 1
        query.pipeline_id, query.planner_id = self._settings.pipeline_id, self._settings.planner_id
        # It bounds only a floating base, but MoveIt warns of every request without one.
        query.workspace_parameters.max_corner = Vector3(x=1.0, y=1.0, z=1.0)
        query.path_constraints = along or Constraints()
        slack = {"tolerance_above": _GOAL_TOLERANCE, "tolerance_below": _GOAL_TOLERANCE}
        joints = [
            JointConstraint(joint_name=name, position=position, weight=1.0, **slack)
            for name, position in zip(goal.joint_state.name, goal.joint_state.position, strict=True)
        ]
        query.goal_constraints = [Constraints(joint_constraints=joints)]
        answer = self._call(GetMotionPlan, request, self._settings.planning_time)
        # A failed plan can still carry a trajectory.
        error = answer.motion_plan_response.error_code
        _check(error, "no way found", FlawedWayError if error.val in _FLAWED else PlanningError)
        found = answer.motion_plan_response.trajectory.joint_trajectory
        joints_at_start = zip(start.joint_state.name, start.joint_state.position, strict=True)
        if flaw := flaw_of(found, dict(joints_at_start)):
            raise FlawedWayError(f"MoveIt's trajectory cannot be used: {flaw}")
        return found

    def execute(self, trajectory: JointTrajectory, interruption: Callable[[], str]) -> None:
        """To its end; or until `interruption` gives a reason, which then is that of the failure."""
        goal = ExecuteTrajectory.Goal(trajectory=RobotTrajectory(joint_trajectory=trajectory))
        sent = from_executor(self._node, lambda: self._execute.send_goal_async(goal))
        if not finished(sent, self._settings.service_timeout) or not sent.result().accepted:
            self.stop()
            raise StageError("move_group did not accept the motion")
        result, ended = from_executor(self._node, sent.result().get_result_async), Event()
        result.add_done_callback(lambda _: ended.set())
        deadline = time.monotonic() + self._settings.motion_timeout
        while not ended.wait(_POLL):
            late = time.monotonic() > deadline
            if reason := "the motion did not end in time" if late else interruption():
                # Again and again: a stop that comes before the motion has begun is lost.
                for _ in range(round(_BRAKING / 0.1)):
                    self.stop()
                    if ended.wait(0.1) or not self.is_up():
                        break
                raise StageError(reason)
        _check(result.result().result.error_code, "the motion failed", StageError)

    def stop(self) -> None:
        """Halt the arm. `move_group` accepts the cancellation of a motion, but ignores it."""
        self._events.publish(String(data="stop"))

    def halt(self) -> None:
        """Stop whatever motion is under way, and wait for the arm to stand still."""
        self.stop()
        before = self.joints()
        for _ in range(round(_BRAKING / _STILL_TIME)):
            time.sleep(_STILL_TIME)
            now = self.joints()
            if all(abs(now[name] - before[name]) < _STILL_ANGLE for name in now):
                return
            before = now
        raise StageError("the arm is moving, and not by MoveIt")

    def _scene(self, parts: int) -> PlanningScene:
        request = GetPlanningScene.Request(components=PlanningSceneComponents(components=parts))
        return self._call(GetPlanningScene, request).scene

    def _call(self, kind: Any, request: Any, extra_time: float = 0.0) -> Any:
        timeout = self._settings.service_timeout + extra_time
        return call(self._clients[kind], request, timeout, unless=self._closing)


def _check(error: MoveItErrorCodes, what: str, failure: type[Exception]) -> None:
    if error.val != MoveItErrorCodes.SUCCESS:
        raise failure(f"{what} ({_ERRORS.get(error.val, error.val)})")
