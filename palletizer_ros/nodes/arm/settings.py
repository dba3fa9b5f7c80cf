"""The parameters of `arm_node`. Lengths are millimetres here and metres as ROS parameters."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from ...model.settings import check_settings, setting
from . import layout


def _length(metres: float, text: str, *, high: int = 100_000, **details: Any) -> Any:
    return setting(int, round(metres * 1000), text, unit="mm", low=0, high=high, **details)


def _seconds(default: float, text: str, *, low: float = 0.01) -> Any:
    return setting(float, default, text, unit="s", low=low, high=3600)


@dataclass(frozen=True, kw_only=True)
class NodeSettings:
    """For every backend."""

    backend: str = setting(
        str, "dry_run", "what moves the boxes; dry_run moves nothing", choices=("dry_run", "moveit")
    )
    auto_start: bool = setting(
        bool, True, "take each placement as it comes; false: wait for pick_and_place goals"
    )
    planning_attempts: int = setting(
        int, 4, "tries at planning one box; every second one turns the gripper", low=1, high=100
    )
    wait_for_disk: bool = setting(
        bool, True, "go on only once the disk has the entry, not just the operating system"
    )
    safety_topic: str = setting(
        str, "", "DiagnosticStatus: whether the robot can move; empty: it always can"
    )
    stage_time: float = _seconds(0.02, "dry_run: how long each motion takes", low=0)

    def __post_init__(self) -> None:
        check_settings(self)


@dataclass(frozen=True, kw_only=True)
class MoveItSettings:
    """For the `moveit` backend. The defaults suit the arm in `urdf/`."""

    group: str = setting(str, "arm", "MoveIt's planning group")
    pipeline_id: str = setting(str, "ompl", "the planning pipeline; it must avoid obstacles")
    planner_id: str = setting(str, "", "the planner in that pipeline; empty: its default")
    tool_link: str = setting(
        str, "tool0", "the middle of the suction face: z out of it, x along the gripper's length"
    )
    touch_links: str = setting(
        str, "gripper_link", "links that may touch the carried box, separated by commas"
    )
    base_frame: str = setting(
        str, "base_link", "a fixed link of the robot with z up, on the axis of its first joint"
    )
    pick_frame: str = setting(
        str, layout.PICK_FRAME, "on the belt, under the middle of a waiting box; x along the belt"
    )
    ready_posture: str = setting(
        str, "", "`{joint: rad, ...}` that seeds inverse kinematics; empty: the current state"
    )
    speed: float = setting(float, 0.5, "share of the joints' speed limits", low=0.01, high=1)
    acceleration: float = setting(
        float, 0.5, "share of the joints' acceleration limits", low=0.01, high=1
    )
    max_box_acceleration: float = setting(
        float, 5.0, "most for a carried box's centre", unit="m/s²", low=0.1, high=100
    )
    holding_force: float = setting(
        float,
        0.0,
        "most that a box may pull at the gripper, its weight included; 0: no limit",
        unit="N",
        low=0,
        high=100_000,
    )
    slow_distance: int = _length(
        0.02, "the last stretch of the way down, onto a box and onto its target", high=500
    )
    slow_speed: float = setting(float, 0.15, "most on that stretch", unit="m/s", low=0.005, high=5)
    planning_time: float = _seconds(5.0, "longest search for one motion")
    max_tilt: float = setting(
        float, 0.1, "most that a carried box may lean", unit="rad", low=0.01, high=1
    )
    clearance: int = _length(0.1, "room kept above and beside what the path passes", high=2000)
    gripper_length: int = _length(0.3, "along the tool's x, for the height of a path", high=5000)
    gripper_width: int = _length(0.2, "along the tool's y, for the same", high=5000)
    release_height: int = _length(0, "how far above its target a box is let go", high=100)
    contact_margin: int = _length(
        0.002,
        "taken off each face of a box in the scene, so that touching is no collision",
        high=20,
    )
    deck_thickness: int = _length(layout.DECK_THICKNESS, "from the floor to the pallet's deck")
    floor_size: int = _length(8, "side of the floor in the scene, around the base; 0: no floor")
    conveyor_length: int = _length(
        layout.CONVEYOR_SIZE[0], "the conveyor in the scene; 0: none", name="conveyor.length"
    )
    conveyor_width: int = _length(layout.CONVEYOR_SIZE[1], "across the belt", name="conveyor.width")
    conveyor_height: int = _length(
        layout.CONVEYOR_SIZE[2], "from its underside to the belt", name="conveyor.height"
    )
    conveyor_run_out: int = _length(
        layout.CONVEYOR_RUN_OUT, "how far it goes on past the pick station", name="conveyor.run_out"
    )
    gripper_service: str = setting(str, "gripper", "std_srvs/SetBool: true grips, false releases")
    holding_topic: str = setting(
        str, "", "std_msgs/Bool, transient local: the vacuum switch; empty: none"
    )
    locate_service: str = setting(
        str, "", "LocateBox: a camera that measures each released box; empty: none"
    )
    service_timeout: float = _seconds(30.0, "longest wait for MoveIt, gripper or camera to answer")
    motion_timeout: float = _seconds(300.0, "longest wait for one motion to end, by the wall clock")

    def __post_init__(self) -> None:
        check_settings(self)
