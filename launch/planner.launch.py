"""The planner and the pallet's frame; on request, a feeder and an arm that moves nothing."""

from __future__ import annotations

from launch.actions import GroupAction
from launch_ros.actions import PushROSNamespace

from launch import Action, LaunchDescription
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
    "namespace": ("", "the cell's namespace"),
    "params_file": ("", "your parameters, on top of config/planner.yaml"),
    **PLANNER_ARGUMENTS,
    "arm": ("external", "who confirms placements: your arm, a dry_run arm_node, or nobody"),
    "pallet_frame": ("pallet", "the name of the pallet's frame"),
    "parent_frame": ("world", "the frame of pallet_pose; 'none' if you publish the pallet's frame"),
    "pallet_pose": ("0 0 0.144 0", "x y z (m) and yaw (rad) of the deck's corner"),
}


def generate_launch_description() -> LaunchDescription:
    return describe(ARGUMENTS, nodes, {"arm": ["external", "dry_run", "none"]})


def nodes(given: Given) -> list[Action]:
    journal = {"journal_dir": journal_values(given)}
    arguments = {
        **journal,
        "pallet": pallet_values(given),
        "pallet_frame": {"pallet_frame": given["pallet_frame"]},
    }
    defaults = {}
    if given["arm"] != "external":
        # With no real arm there is no real pallet to wait for.
        defaults["auto_change_pallet"] = True
        arguments["arm"] = {"auto_confirm": given["arm"] == "none"}
    planner = parameters_for("planner_node", given, [CONFIG / "planner.yaml", defaults], arguments)
    actions = [PushROSNamespace(given["namespace"]), configured("planner_node", planner)]
    if given["arm"] == "dry_run":
        arm = parameters_for("arm_node", given, [], {**journal, "arm": {"backend": "dry_run"}})
        actions.append(configured("arm_node", arm))
    if given["order"] != "none":
        actions.append(feeder(given))
    if given["parent_frame"] != "none":
        pose = pose_argument(given, "pallet_pose")
        actions.append(fixed_frame(planner.get("pallet_frame", str), given["parent_frame"], pose))
    return [GroupAction(actions)]
