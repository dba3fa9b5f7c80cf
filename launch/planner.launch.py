"""The planner and the pallet's frame; on request, a feeder and an arm that moves nothing."""

from __future__ import annotations

from launch.actions import GroupAction
from launch_ros.actions import PushROSNamespace

from launch import Action, LaunchDescription
from palletizer_ros.nodes.launching import (
    CONFIG,
    PLANNER_ARGUMENTS,
    Given,
    describe,
    feeder,
    fixed_frame,
    journal_values,
    our_node,
    pallet_values,
    pose_argument,
)

ARGUMENTS = {
    "namespace": ("", "the cell's namespace"),
    "params_file": ("", "the planner's parameters, on top of config/planner.yaml"),
    **PLANNER_ARGUMENTS,
    "arm": ("external", "who confirms placements: your arm, a dry_run arm_node, or nobody"),
    "pallet_frame": ("pallet", "the name of the pallet's frame"),
    "parent_frame": ("world", "the frame of pallet_pose; 'none' if you publish the pallet's frame"),
    "pallet_pose": ("0 0 0.144 0", "x y z (m) and yaw (rad) of the deck's corner"),
}


def generate_launch_description() -> LaunchDescription:
    return describe(ARGUMENTS, nodes, {"arm": ["external", "dry_run", "none"]})


def nodes(given: Given) -> list[Action]:
    files = [CONFIG / "planner.yaml", *filter(None, [given["params_file"]])]
    planner = journal_values(given) | pallet_values(given) | {"pallet_frame": given["pallet_frame"]}
    if given["arm"] != "external":
        # With no real arm there is no real pallet to wait for.
        planner |= {"auto_change_pallet": True, "auto_confirm": given["arm"] == "none"}
    actions = [PushROSNamespace(given["namespace"]), our_node("planner_node", files, planner)]
    if given["arm"] == "dry_run":
        actions.append(our_node("arm_node", [], journal_values(given) | {"backend": "dry_run"}))
    if given["order"] != "none":
        actions.append(feeder(given))
    if given["parent_frame"] != "none":
        pose = pose_argument(given, "pallet_pose")
        actions.append(fixed_frame(given["pallet_frame"], given["parent_frame"], pose))
    return [GroupAction(actions)]
