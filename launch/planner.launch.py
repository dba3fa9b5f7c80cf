"""The planner and its stations' frames; on request, a feeder and an arm that moves nothing."""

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
    fixed_frames,
    frame_names,
    journal_values,
    operator_page,
    pallet_values,
    poses_argument,
    station_values,
)

ARGUMENTS = {
    "namespace": ("", "the cell's namespace"),
    "params_file": ("", "your parameters, on top of config/planner.yaml"),
    **PLANNER_ARGUMENTS,
    "arm": ("external", "who confirms placements: your arm, a dry_run arm_node, or nobody"),
    "pallet_frame": ("pallet", "the name of the pallet's frame"),
    "parent_frame": ("world", "the frame of pallet_pose; 'none' if you publish the pallet's frame"),
    "pallet_pose": (
        "0 0 0.144 0",
        "x y z (m) and yaw (rad) of each deck's corner, separated by commas",
    ),
}
PITCH = 2.0  # m


def generate_launch_description() -> LaunchDescription:
    return describe(ARGUMENTS, nodes, {"arm": ["external", "dry_run", "none"]})


def nodes(given: Given) -> list[Action]:
    journal = {"journal_dir": journal_values(given)}
    arguments = {
        **journal,
        "pallet": pallet_values(given),
        "open_pallets": station_values(given),
        "pallet_frame": {"pallet_frame": given["pallet_frame"]},
    }
    defaults = {}
    if given["arm"] != "external":
        # With no real arm there is no real pallet to wait for.
        defaults["auto_change_pallet"] = True
        arguments["arm"] = {"auto_confirm": given["arm"] == "none"}
    planner = parameters_for("planner_node", given, [CONFIG / "planner.yaml", defaults], arguments)
    actions = [PushROSNamespace(given["namespace"]), configured("planner_node", planner)]
    actions += operator_page(given)
    if given["arm"] == "dry_run":
        arm = parameters_for("arm_node", given, [], {**journal, "arm": {"backend": "dry_run"}})
        actions.append(configured("arm_node", arm))
    if given["order"] != "none":
        actions.append(feeder(given))
    if given["parent_frame"] != "none":
        frames = frame_names(planner)
        actions += fixed_frames(frames, given["parent_frame"], poses(given, len(frames)))
    return [GroupAction(actions)]


def poses(given: Given, count: int) -> list[tuple[float, ...]]:
    """Unless they are given, the stations stand in a row."""
    if "pallet_pose" in given.typed:
        return poses_argument(given, "pallet_pose", count)
    ((x, y, z, yaw),) = poses_argument(given, "pallet_pose")
    return [(x + PITCH * station, y, z, yaw) for station in range(count)]
