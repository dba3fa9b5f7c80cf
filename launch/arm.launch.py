"""The planner and the arm node alone, beside a `move_group` and a gripper of yours."""

from __future__ import annotations

from launch.actions import GroupAction
from launch_ros.actions import PushROSNamespace, SetParameter

from launch import Action, LaunchDescription
from palletizer_ros.model import InputError
from palletizer_ros.nodes import universal_robots
from palletizer_ros.nodes.arm import layout
from palletizer_ros.nodes.launch_arguments import Given, parameters_for
from palletizer_ros.nodes.launching import (
    CONFIG,
    PLANNER_ARGUMENTS,
    configured,
    describe,
    feeder,
    fixed_frames,
    frame_names,
    journal_values,
    operator_page,
    pallet_values,
    poses_argument,
    station_values,
)

ARGUMENTS = {
    "params_file": (None, "your robot's parameters for planner_node and arm_node"),
    "namespace": ("", "the namespace of your move_group"),
    "adapter": (
        "none",
        "universal_robots: also start ur_adapter_node, for gripper and safety stops",
    ),
    **PLANNER_ARGUMENTS,
    "parent_frame": (layout.WORLD_FRAME, "the frame of pallet_pose and pick_pose"),
    "pallet_pose": (
        "",
        "x y z (m) and yaw (rad) of each deck's corner, comma-separated; empty: you publish them",
    ),
    "pick_pose": ("", "x y z (m) and yaw (rad) of the pick station; empty: you publish it"),
    "use_sim_time": ("false", "follow /clock"),
}

_TO_THE_ADAPTER = {
    "gripper_service": universal_robots.GRIPPER_SERVICE,
    "holding_topic": universal_robots.HOLDING_TOPIC,
    "safety_topic": universal_robots.SAFETY_TOPIC,
}


def generate_launch_description() -> LaunchDescription:
    choices = {"adapter": ["none", "universal_robots"], "use_sim_time": ["true", "false"]}
    return describe(ARGUMENTS, nodes, choices)


def nodes(given: Given) -> list[Action]:
    if not given["params_file"]:
        raise InputError("params_file must name your robot's parameters")
    use_sim_time = given["use_sim_time"] == "true"
    arguments = {
        "journal_dir": journal_values(given),
        "use_sim_time": {"use_sim_time": use_sim_time},
    }
    ours = CONFIG / "planner.yaml"
    pallets = {"pallet": pallet_values(given), "open_pallets": station_values(given)}
    planner = parameters_for("planner_node", given, [ours], arguments | pallets)
    has_adapter = given["adapter"] != "none"
    of_the_arm = {"backend": "moveit"} | (_TO_THE_ADAPTER if has_adapter else {})
    arm = parameters_for("arm_node", given, [ours, of_the_arm], arguments)
    actions = [
        PushROSNamespace(given["namespace"]),
        SetParameter("use_sim_time", use_sim_time),
        configured("planner_node", planner),
        # Not respawned: a real arm must not start moving again by itself.
        configured("arm_node", arm),
        *operator_page(given),
    ]
    if has_adapter:
        adapter = parameters_for("ur_adapter_node", given, [], {})
        actions.append(configured("ur_adapter_node", adapter))
    for name, frames in (("pallet_pose", frame_names(planner)), ("pick_pose", [layout.PICK_FRAME])):
        if given[name]:
            poses = poses_argument(given, name, len(frames))
            actions += fixed_frames(frames, given["parent_frame"], poses)
    if given["order"] != "none":
        actions.append(feeder(given))
    return [GroupAction(actions)]
