"""The planner and the arm node alone, beside a `move_group` and a gripper of yours."""

from __future__ import annotations

from launch.actions import GroupAction
from launch_ros.actions import PushROSNamespace, SetParameter

from launch import Action, LaunchDescription
from palletizer_ros.model import InputError
from palletizer_ros.nodes.arm import layout
from palletizer_ros.nodes.launch_arguments import Given, parameters_for
from palletizer_ros.nodes.launching import (
    CONFIG,
    PLANNER_ARGUMENTS,
    configured,
    describe,
    feeder,
    fixed_frame,
    journal_values,
    pallet_values,
    pose_argument,
)

ARGUMENTS = {
    "params_file": (None, "your robot's parameters for planner_node and arm_node"),
    "namespace": ("", "the namespace of your move_group"),
    **PLANNER_ARGUMENTS,
    "parent_frame": (layout.WORLD_FRAME, "the frame of pallet_pose and pick_pose"),
    "pallet_pose": ("", "x y z (m) and yaw (rad) of the deck's corner; empty: you publish it"),
    "pick_pose": ("", "x y z (m) and yaw (rad) of the pick station; empty: you publish it"),
    "use_sim_time": ("false", "follow /clock"),
}
FRAMES = {"pallet_pose": layout.PALLET_FRAME, "pick_pose": layout.PICK_FRAME}


def generate_launch_description() -> LaunchDescription:
    return describe(ARGUMENTS, nodes, {"use_sim_time": ["true", "false"]})


def nodes(given: Given) -> list[Action]:
    if not given["params_file"]:
        raise InputError("params_file must name your robot's parameters")
    use_sim_time = given["use_sim_time"] == "true"
    arguments = {
        "journal_dir": journal_values(given),
        "use_sim_time": {"use_sim_time": use_sim_time},
    }
    ours = CONFIG / "planner.yaml"
    pallet = {"pallet": pallet_values(given)}
    planner = parameters_for("planner_node", given, [ours], arguments | pallet)
    arm = parameters_for("arm_node", given, [ours, {"backend": "moveit"}], arguments)
    actions = [
        PushROSNamespace(given["namespace"]),
        SetParameter("use_sim_time", use_sim_time),
        configured("planner_node", planner),
        # Not respawned: a real arm must not start moving again by itself.
        configured("arm_node", arm),
    ]
    for name, frame in FRAMES.items():
        if given[name]:
            actions.append(fixed_frame(frame, given["parent_frame"], pose_argument(given, name)))
    if given["order"] != "none":
        actions.append(feeder(given))
    return [GroupAction(actions)]
