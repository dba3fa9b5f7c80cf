"""Pieces that the launch files share."""

from __future__ import annotations

import atexit
import os
import shutil
import tempfile
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

from ament_index_python import get_package_share_path
from launch.actions import DeclareLaunchArgument, OpaqueFunction, Shutdown
from launch.logging import get_logger
from launch_ros.actions import Node
from launch_ros.parameter_descriptions import ParameterValue

from launch import Action, LaunchContext, LaunchDescription

from ..model import InputError, Options, Pallet
from .arm.layout import PALLET_FRAME, station_frame
from .launch_arguments import Given, namesakes, parameters_for
from .parameter_files import NodeParameters
from .parameters import values_of

SHARE = get_package_share_path("palletizer_ros")
CONFIG = SHARE / "config"

STREAM_ARGUMENTS = {
    "order": (str(SHARE / "examples" / "mixed.csv"), "an order file, or 'random'"),
    "seed": ("0", "seeds the random order"),
    "count": ("0", "how many boxes to feed; 0: no limit"),
}

STATION_ARGUMENTS = {"open_pallets": ("1", "how many pallet stations")}

OPERATOR_ARGUMENTS = {
    "operator": ("true", "serve the operator's page and the HTTP API"),
    "operator_port": ("8080", "their port; 0: any free one"),
}

# For a planner in a real cell, which has its own pallet, keeps its journal and needs no feeder.
PLANNER_ARGUMENTS = {
    "pallet": ("", "a preset's name or LxWxH in mm, in place of the one in params_file"),
    "journal_dir": ("", "the journal's folder; empty: as in params_file, else under ROS_HOME"),
    **STATION_ARGUMENTS,
    **OPERATOR_ARGUMENTS,
    **STREAM_ARGUMENTS,
    "order": ("none", "an order file, 'random', or 'none' for no feeder"),
}

_BAD_SETTINGS = 2  # a node's exit status
# By params_file.
_CONFIGURED = (
    "planner_node",
    "arm_node",
    "feeder_node",
    "gazebo_node",
    "operator_node",
    "ur_adapter_node",
)


def describe(
    arguments: Mapping[str, tuple[str | None, str]],
    build: Callable[[Given], list[Action]],
    choices: Mapping[str, list[str]] | None = None,
) -> LaunchDescription:
    """Declare `name: (default, description)` arguments, and launch what `build` makes of them."""

    given = Given()

    def note_typed(context: LaunchContext) -> None:
        given.typed = frozenset(arguments.keys() & context.launch_configurations.keys())
        given.outer_namespace = context.launch_configurations.get("ros_namespace", "")

    def actions(context: LaunchContext) -> list[Action]:
        given.update({name: context.launch_configurations[name] for name in arguments})
        _warn_of_an_unused_file(given)
        return build(given)

    declared = [
        DeclareLaunchArgument(
            name, default_value=value, description=text, choices=(choices or {}).get(name)
        )
        for name, (value, text) in arguments.items()
    ]
    return LaunchDescription(
        [OpaqueFunction(function=note_typed), *declared, OpaqueFunction(function=actions)]
    )


def configured(executable: str, parameters: NodeParameters, *, respawn: bool = False) -> Node:
    """`our_node`, with one file that holds all its parameters."""
    file = Path(temporary_folder(), f"{executable}.yaml")
    return our_node(executable, [parameters.write(file)] if parameters else [], respawn=respawn)


def our_node(
    executable: str,
    files: Sequence[str | Path] = (),
    values: Mapping[str, Any] | None = None,
    *,
    respawn: bool = False,
) -> Node:
    """A node of this package. The launch ends with it, unless it is to `respawn` after a crash."""
    for file in files:
        if not Path(file).is_file():
            raise InputError(f"there is no parameter file {file}")

    def on_exit(event: Any, context: LaunchContext) -> list[Action]:
        if context.is_shutdown or (respawn and event.returncode != _BAD_SETTINGS):
            return []
        return [Shutdown(reason=f"{executable} has stopped")]

    return Node(
        package="palletizer_ros",
        executable=executable,
        name=executable,
        parameters=[*files, verbatim(values or {})],
        output="screen",
        respawn=respawn,
        respawn_delay=1.0,
        on_exit=on_exit,
    )


def verbatim(values: Mapping[str, Any]) -> dict[str, ParameterValue]:
    """Parameters that keep their types: launch would read text such as '2024' or 'on' as YAML."""
    return {name: ParameterValue(value, value_type=type(value)) for name, value in values.items()}


def stream(given: Given) -> dict[str, Any]:
    """The parameters for `STREAM_ARGUMENTS`."""
    order = "" if given["order"] == "random" else given["order"]
    return {"order": order} | {name: number(given, name, int) for name in ("seed", "count")}


def pallet_values(given: Given) -> dict[str, Any]:
    """The size, and a weight only where a preset has its own: it may be set in `params_file`."""
    if not given["pallet"]:
        return {}
    pallet, usual = Pallet.parse(given["pallet"]), values_of(Pallet())
    values = {name: value for name, value in values_of(pallet).items() if value != usual[name]}
    # Unrounded, so that cases in inches tile a deck in inches.
    edges = zip(("length", "width", "height"), pallet.exact_size, strict=True)
    return values | {f"pallet.{edge}": size / 1000 for edge, size in edges}


def journal_values(given: Given) -> dict[str, Any]:
    return {"journal_dir": given["journal_dir"]} if given["journal_dir"] else {}


def feeder(given: Given) -> Node:
    ours, arguments = [CONFIG / "feeder.yaml"], namesakes(stream(given))
    return configured("feeder_node", parameters_for("feeder_node", given, ours, arguments))


def operator_page(given: Given) -> list[Node]:
    """The launch goes on without it: a port in use, as by another cell, must not stop a line."""
    if given["operator"] not in ("true", "false"):
        raise InputError(f"operator must be true or false, not {given['operator']!r}")
    if given["operator"] == "false":
        return []

    def on_exit(_: Any, context: LaunchContext) -> None:
        if not context.is_shutdown:
            warn("the cell goes on without its page. If the port is in use, set operator_port")

    port = {"operator_port": {"port": number(given, "operator_port", int)}}
    parameters = parameters_for("operator_node", given, [], port)
    parameters.set({"use_sim_time": False})  # it has no use for /clock, which is costly to follow
    node = Node(
        package="palletizer_ros",
        executable="operator_node",
        name="operator_node",
        parameters=[parameters.write(Path(temporary_folder(), "operator_node.yaml"))],
        output="screen",
        on_exit=on_exit,
    )
    return [node]


def fixed_frame(frame: str, parent: str, pose: Sequence[float]) -> Node:
    """Publish a frame at x, y, z (m) and yaw (rad) in its parent."""
    flags: dict[str, object] = dict(zip(("x", "y", "z", "yaw"), pose, strict=True))
    flags |= {"frame-id": parent, "child-frame-id": frame}
    return Node(
        package="tf2_ros",
        executable="static_transform_publisher",
        name="".join(c if c.isalnum() else "_" for c in frame) + "_frame",
        arguments=[word for flag, value in flags.items() for word in (f"--{flag}", str(value))],
        parameters=[{"use_sim_time": False}],  # a fixed frame has no use for /clock
    )


def station_values(given: Given) -> dict[str, Any]:
    return {"open_pallets": number(given, "open_pallets", int)}


def frame_names(planner: NodeParameters) -> list[str]:
    """Of each of the planner's stations."""
    first = planner.get("pallet_frame", str, PALLET_FRAME)
    count = Options(open_pallets=planner.get("open_pallets", int, 1)).open_pallets
    others = range(1, count)
    return [
        first,
        *(planner.get(f"station_{n}.pallet_frame", str, station_frame(first, n)) for n in others),
    ]


def fixed_frames(
    frames: Sequence[str], parent: str, poses: Sequence[Sequence[float]]
) -> list[Node]:
    return [fixed_frame(frame, parent, pose) for frame, pose in zip(frames, poses, strict=False)]


def poses_argument(given: Given, name: str, count: int = 1) -> list[tuple[float, ...]]:
    """So many of 'x y z yaw', separated by commas."""
    try:
        poses = [tuple(map(float, part.split())) for part in given[name].split(",")]
    except ValueError:
        poses = []
    if [len(pose) for pose in poses] != [4] * count:
        several = f" for each of {count} stations, separated by commas" if count > 1 else ""
        raise InputError(f"{name} must be 'x y z yaw'{several}, not {given[name]!r}")
    return poses


def number(given: Given, name: str, kind: type[float] = float) -> Any:
    try:
        return kind(given[name])
    except ValueError:
        wanted = "a whole number" if kind is int else "a number"
        raise InputError(f"{name} must be {wanted}, not {given[name]!r}") from None


def wants_window(given: Given, name: str) -> bool:
    """Whether the argument `name` asks for a window that can open. The cell runs on without it."""
    if given[name] != "true":
        return False
    if not any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))):
        warn(f"there is no display, so the cell runs as with {name}:=false")
        return False
    return True


def warn(text: str) -> None:
    get_logger("palletizer_ros").warning(text)


def temporary_folder() -> str:
    """A folder that lasts as long as the launch."""
    folder = tempfile.mkdtemp(prefix="palletizer-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder


def _warn_of_an_unused_file(given: Given) -> None:
    file = given.get("params_file")
    if file and not any(parameters_for(node, given, [], {}) for node in _CONFIGURED):
        planner = given.full_name("planner_node")
        warn(f"{file} sets nothing for {planner} or our other nodes: check the names in it")
