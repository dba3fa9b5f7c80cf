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
    **PLANNER_ARGUMENTS,
    "parent_frame": (layout.WORLD_FRAME, "the frame of pallet_pose and pick_pose"),
    "pallet_pose": (
        "",
        "x y z (m) and yaw (rad) of each deck's corner, comma-separated; empty: you publish them",
    ),
    "pick_pose": ("", "x y z (m) and yaw (rad) of the pick station; empty: you publish it"),
    "use_sim_time": ("false", "follow /clock"),
}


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
    pallets = {"pallet": pallet_values(given), "open_pallets": station_values(given)}
    planner = parameters_for("planner_node", given, [ours], arguments | pallets)
    arm = parameters_for("arm_node", given, [ours, {"backend": "moveit"}], arguments)
    actions = [
        PushROSNamespace(given["namespace"]),
        SetParameter("use_sim_time", use_sim_time),
        configured("planner_node", planner),
        # Not respawned: a real arm must not start moving again by itself.
        configured("arm_node", arm),
        *operator_page(given),
    ]
    for name, frames in (("pallet_pose", frame_names(planner)), ("pick_pose", [layout.PICK_FRAME])):
        if given[name]:
            poses = poses_argument(given, name, len(frames))
            actions += fixed_frames(frames, given["parent_frame"], poses)
    if given["order"] != "none":
        actions.append(feeder(given))
    return [GroupAction(actions)]
