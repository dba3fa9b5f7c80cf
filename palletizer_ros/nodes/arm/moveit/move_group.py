"""The adapter to `move_group`: plain `moveit_msgs`, so it suits any arm's MoveIt configuration."""

from __future__ import annotations

from collections.abc import Sequence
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
)
from rclpy.action import ActionClient
from rclpy.node import Node
from std_msgs.msg import String

from ....cell.picking import StageError
from ...poses import Matrix, from_pose, to_pose
from ..calls import call, finished, from_executor
from ..settings import MoveItSettings

_SERVICES = {
    ApplyPlanningScene: "apply_planning_scene",
    GetCartesianPath: "compute_cartesian_path",
    GetMotionPlan: "plan_kinematic_path",
    GetPlanningScene: "get_planning_scene",
    GetPositionFK: "compute_fk",
    GetPositionIK: "compute_ik",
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


class PlanningError(Exception):
    """MoveIt answered, and the answer is no."""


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
        self, start: RobotState, goal: RobotState, along: Constraints | None = None
    ) -> RobotTrajectory:
        """Any way from one state to another."""
        request = GetMotionPlan.Request()
        query = request.motion_plan_request
        self._fill(query, start)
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
        return answer.motion_plan_response.trajectory

    def follow(self, start: RobotState, waypoints: Sequence[Matrix]) -> RobotTrajectory:
        """Straight lines through the waypoints."""
        request = GetCartesianPath.Request(max_step=_CARTESIAN_STEP, avoid_collisions=True)
        self._fill(request, start)
        request.header.frame_id = self._settings.base_frame
        request.link_name = self._settings.tool_link
        request.waypoints = [to_pose(pose) for pose in waypoints]
        answer = self._call(GetCartesianPath, request)
        _check(answer.error_code, "no straight path", PlanningError)
        if answer.fraction < 1 - 1e-6:  # a part of the path is reported as a success
            raise PlanningError(f"blocked or out of reach after {answer.fraction:.0%} of the way")
        return answer.solution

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

    def _fill(self, query: Any, start: RobotState) -> None:
        query.group_name, query.start_state = self._settings.group, start
        query.max_velocity_scaling_factor = self._settings.speed
        query.max_acceleration_scaling_factor = self._settings.acceleration

    def _call(self, kind: Any, request: Any, extra_time: float = 0.0) -> Any:
        timeout = self._settings.service_timeout + extra_time
        return call(self._clients[kind], request, timeout, unless=self._closing)


def _check(error: MoveItErrorCodes, what: str, failure: type[Exception]) -> None:
    if error.val != MoveItErrorCodes.SUCCESS:
        raise failure(f"{what} ({_ERRORS.get(error.val, error.val)})")
