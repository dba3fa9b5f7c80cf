"""The adapter to `move_group`: plain `moveit_msgs`, so it suits any arm's MoveIt configuration."""

from __future__ import annotations

import time
from collections.abc import Sequence
from random import Random
from threading import Event
from typing import Any

from geometry_msgs.msg import Vector3
from moveit_msgs.action import ExecuteTrajectory
from moveit_msgs.msg import (
    Constraints,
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
    GetPositionFK,
    GetPositionIK,
    GetStateValidity,
)
from rclpy.action import ActionClient
from rclpy.node import Node
from std_msgs.msg import String

from ....cell.picking import StageError
from ...poses import Matrix, from_pose, to_pose
from ..calls import call, finished, from_executor
from ..settings import MoveItSettings
from .trajectories import flaw_of

_SERVICES = {
    ApplyPlanningScene: "apply_planning_scene",
    GetCartesianPath: "compute_cartesian_path",
    GetMotionPlan: "plan_kinematic_path",
    GetPlanningScene: "get_planning_scene",
    GetPositionFK: "compute_fk",
    GetPositionIK: "compute_ik",
    GetStateValidity: "check_state_validity",
}
_ERRORS = {
    code: name.lower().replace("_", " ")
    for name in dir(MoveItErrorCodes)
    if name.isupper() and isinstance(code := getattr(MoveItErrorCodes, name), int)
}
_CARTESIAN_STEP = 0.02  # m between collision checks
_GOAL_TOLERANCE = 1e-5  # rad
_IK_TIMEOUT = 200_000_000  # ns
_BRAKING = 5.0  # s allowed for a stopped motion to end
_STILL_TIME = 0.1  # s
_STILL_ANGLE = 0.001  # rad that a joint at rest may seem to move in that time

# Whether MoveIt can time a path hangs on rounding, so a slightly different request succeeds.
_TIMING_TRIES = 5
_VARIED_PACE = (0.9, 1.0)  # shares of the speed and the acceleration; never above the settings
_VARIED_STEP = (0.6, 1.0)  # shares of the step


class PlanningError(Exception):
    """MoveIt answered, and the answer is no."""


class UnusableError(PlanningError):
    """MoveIt answered yes, with a trajectory that no controller would take."""


class MoveGroup:
    """Poses are those of the tool link, in the base frame. Every method blocks."""

    def __init__(self, node: Node, settings: MoveItSettings, closing: Event) -> None:
        self._settings = settings
        self._node = node
        self._closing = closing
        self._random = Random(0)
        self._clients = {kind: node.create_client(kind, name) for kind, name in _SERVICES.items()}
        self._execute = ActionClient(node, ExecuteTrajectory, "execute_trajectory")
        self._events = node.create_publisher(String, "trajectory_execution_event", 1)

    def is_up(self) -> bool:
        services = all(client.service_is_ready() for client in self._clients.values())
        return services and self._execute.server_is_ready()

    def scene(self) -> PlanningScene:
        """The robot's state, what is attached to it, and the names of the other objects."""
        parts = PlanningSceneComponents
        wanted = parts.ROBOT_STATE | parts.ROBOT_STATE_ATTACHED_OBJECTS | parts.WORLD_OBJECT_NAMES
        request = GetPlanningScene.Request(components=parts(components=wanted))
        return self._call(GetPlanningScene, request).scene

    def apply(self, change: PlanningScene) -> None:
        if not self._call(ApplyPlanningScene, ApplyPlanningScene.Request(scene=change)).success:
            raise StageError("move_group refused a change to the planning scene")

    def tool_pose(self, state: RobotState) -> Matrix:
        request = GetPositionFK.Request(robot_state=state, fk_link_names=[self._settings.tool_link])
        request.header.frame_id = self._settings.base_frame
        answer = self._call(GetPositionFK, request)
        _check(answer.error_code, f"no pose for {self._settings.tool_link!r}", StageError)
        return from_pose(answer.pose_stamped[0].pose)

    def contacts(self) -> set[frozenset[str]]:
        """The pairs of links and objects that overlap in the scene, with the arm where it is."""
        request = GetStateValidity.Request(group_name=self._settings.group)
        request.robot_state.is_diff = True
        contacts = self._call(GetStateValidity, request).contacts
        return {frozenset((each.contact_body_1, each.contact_body_2)) for each in contacts}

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
        self, start: RobotState, goal: RobotState, along: Constraints | None, *, varied: bool
    ) -> RobotTrajectory:
        """Any way from one state to another."""
        request = GetMotionPlan.Request()
        query = request.motion_plan_request
        self._fill(query, start, varied)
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
        _check(answer.motion_plan_response.error_code, "no way found", PlanningError)
        return _usable(answer.motion_plan_response.trajectory, start)

    def follow(
        self, start: RobotState, waypoints: Sequence[Matrix], *, varied: bool
    ) -> RobotTrajectory:
        """Straight lines through the waypoints. A `varied` request is like none before it."""
        for _ in range(_TIMING_TRIES - 1):
            try:
                return self._follow_once(start, waypoints, varied)
            except UnusableError as error:
                self._node.get_logger().info(f"{error}; asking for a slightly different one")
                varied = True
        return self._follow_once(start, waypoints, varied)

    def execute(self, trajectory: RobotTrajectory, cancel: Event) -> None:
        goal = ExecuteTrajectory.Goal(trajectory=trajectory)
        sent = from_executor(self._node, lambda: self._execute.send_goal_async(goal))
        if not finished(sent, self._settings.service_timeout) or not sent.result().accepted:
            self.stop()
            raise StageError("move_group did not accept the motion")
        result = from_executor(self._node, sent.result().get_result_async)
        if not finished(result, self._settings.motion_timeout, unless=cancel):
            # Again and again: a stop that comes before the motion has begun is lost.
            for _ in range(round(_BRAKING / 0.1)):
                self.stop()
                if finished(result, 0.1) or not self.is_up():
                    break
            raise StageError("cancelled" if cancel.is_set() else "the motion did not end in time")
        _check(result.result().result.error_code, "the motion failed", StageError)

    def stop(self) -> None:
        """Halt the arm. `move_group` accepts the cancellation of a motion, but ignores it."""
        self._events.publish(String(data="stop"))

    def halt(self) -> None:
        """Stop whatever motion is under way, and wait for the arm to stand still."""
        self.stop()
        before = self.scene().robot_state.joint_state.position
        for _ in range(round(_BRAKING / _STILL_TIME)):
            time.sleep(_STILL_TIME)
            now = self.scene().robot_state.joint_state.position
            if all(abs(a - b) < _STILL_ANGLE for a, b in zip(before, now, strict=True)):
                return
            before = now
        raise StageError("the arm is moving, and not by MoveIt")

    def _follow_once(
        self, start: RobotState, waypoints: Sequence[Matrix], varied: bool
    ) -> RobotTrajectory:
        step = _CARTESIAN_STEP * self._share(_VARIED_STEP, varied)
        request = GetCartesianPath.Request(max_step=step, avoid_collisions=True)
        self._fill(request, start, varied)
        request.header.frame_id = self._settings.base_frame
        request.link_name = self._settings.tool_link
        request.waypoints = [to_pose(pose) for pose in waypoints]
        answer = self._call(GetCartesianPath, request)
        _check(answer.error_code, "no straight path", PlanningError)
        if answer.fraction < 1 - 1e-6:  # a part of the path is reported as a success
            raise PlanningError(f"blocked or out of reach after {answer.fraction:.0%} of the way")
        return _usable(answer.solution, start)

    def _fill(self, query: Any, start: RobotState, varied: bool) -> None:
        settings = self._settings
        query.group_name, query.start_state = settings.group, start
        query.max_velocity_scaling_factor = settings.speed * self._share(_VARIED_PACE, varied)
        query.max_acceleration_scaling_factor = settings.acceleration * self._share(
            _VARIED_PACE, varied
        )

    def _share(self, span: tuple[float, float], varied: bool) -> float:
        return self._random.uniform(*span) if varied else 1.0

    def _call(self, kind: Any, request: Any, extra_time: float = 0.0) -> Any:
        timeout = self._settings.service_timeout + extra_time
        return call(self._clients[kind], request, timeout, unless=self._closing)


def _usable(motion: RobotTrajectory, start: RobotState) -> RobotTrajectory:
    joints = dict(zip(start.joint_state.name, start.joint_state.position, strict=True))
    if flaw := flaw_of(motion.joint_trajectory, joints):
        raise UnusableError(f"MoveIt's trajectory cannot be used: {flaw}")
    return motion


def _check(error: MoveItErrorCodes, what: str, failure: type[Exception]) -> None:
    if error.val != MoveItErrorCodes.SUCCESS:
        raise failure(f"{what} ({_ERRORS.get(error.val, error.val)})")
