"""The planner and the pallet's frame; on request, a feeder and an arm that moves nothing."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from ament_index_python import get_package_share_path
from launch.actions import DeclareLaunchArgument, OpaqueFunction, Shutdown
from launch_ros.actions import Node
from launch_ros.parameter_descriptions import ParameterValue

from launch import Action, LaunchContext, LaunchDescription
from palletizer_ros.model import InputError, Pallet
from palletizer_ros.nodes.parameters import values_of

CONFIG = get_package_share_path("palletizer_ros") / "config"

ARGUMENTS = {
    "namespace": ("", "the cell's namespace"),
    "params_file": (str(CONFIG / "planner.yaml"), "the planner's parameters"),
    "pallet": ("", "a preset's name or LxWxH in mm, in place of the one in params_file"),
    "journal_dir": ("", "the journal's folder; empty: as in params_file, else under ROS_HOME"),
    "order": ("", "an order file to feed, or 'random'; empty: no feeder"),
    "seed": ("0", "seeds the random order"),
    "count": ("0", "how many boxes to feed; 0: no limit"),
    "arm": ("external", "who confirms placements: your arm, a dry_run arm_node, or nobody"),
    "pallet_frame": ("pallet", "the name of the pallet's frame"),
    "parent_frame": ("world", "the frame that it hangs from; 'none' if you publish it yourself"),
    "pallet_pose": ("0 0 0.144 0", "x y z (m) and yaw (rad) of the deck's corner in parent_frame"),
}
CHOICES = {"arm": ["external", "dry_run", "none"]}


def generate_launch_description() -> LaunchDescription:
    arguments = [
        DeclareLaunchArgument(
            name, default_value=value, description=text, choices=CHOICES.get(name)
        )
        for name, (value, text) in ARGUMENTS.items()
    ]
    return LaunchDescription([*arguments, OpaqueFunction(function=nodes)])


def nodes(context: LaunchContext) -> list[Action]:
    given = {name: context.launch_configurations[name] for name in ARGUMENTS}
    if not Path(given["params_file"]).is_file():
        raise InputError(f"params_file: there is no file {given['params_file']}")

    def ours(executable: str, *files: str | Path, **values: Any) -> Node:
        # Launch would read text such as '2024' or 'on' as YAML.
        typed = {
            name: ParameterValue(value, value_type=type(value)) for name, value in values.items()
        }
        return Node(
            package="palletizer_ros",
            executable=executable,
            name=executable,
            namespace=given["namespace"],
            parameters=[*files, typed],
            output="screen",
            on_exit=Shutdown(reason=f"{executable} has stopped"),
        )

    journal = {"journal_dir": given["journal_dir"]} if given["journal_dir"] else {}
    actions = [ours("planner_node", given["params_file"], **journal, **planner_overrides(given))]
    if given["arm"] == "dry_run":
        actions.append(ours("arm_node", backend="dry_run", **journal))
    if given["order"]:
        order = "" if given["order"] == "random" else given["order"]
        seed, count = int(given["seed"]), int(given["count"])
        actions.append(
            ours("feeder_node", CONFIG / "feeder.yaml", order=order, seed=seed, count=count)
        )
    if given["parent_frame"] != "none":
        actions.append(pallet_frame(given))
    return actions


def planner_overrides(given: dict[str, str]) -> dict[str, Any]:
    values: dict[str, Any] = {"pallet_frame": given["pallet_frame"]}
    if given["pallet"]:
        values |= values_of(Pallet.parse(given["pallet"]))
    if given["arm"] != "external":
        # With no real arm there is no real pallet to wait for.
        values |= {"auto_change_pallet": True, "auto_confirm": given["arm"] == "none"}
    return values


def pallet_frame(given: dict[str, str]) -> Node:
    try:
        x, y, z, yaw = map(float, given["pallet_pose"].split())
    except ValueError:
        raise InputError(f"pallet_pose must be 'x y z yaw', not {given['pallet_pose']!r}") from None
    flags = {"x": x, "y": y, "z": z, "yaw": yaw}
    flags |= {"frame-id": given["parent_frame"], "child-frame-id": given["pallet_frame"]}
    return Node(
        package="tf2_ros",
        executable="static_transform_publisher",
        name="pallet_frame",
        namespace=given["namespace"],
        arguments=[word for flag, value in flags.items() for word in (f"--{flag}", str(value))],
    )
