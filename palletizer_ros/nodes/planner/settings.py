"""The planner node's own parameters, and which of all its parameters may change at run time."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from rclpy.node import Node

from ...cell.listings import standing_orders
from ...cell.policy import Policy
from ...files import read_plan, read_stream
from ...model import Arm, Box, InputError, Options, Order, settings_of
from ...model.settings import check_settings, setting
from ..arm.layout import station_frame
from ..parameters import declare, declare_variant, is_given

MAX_GOAL_SIZE = 10_000  # boxes in a plan_order goal, an order's list or a call of add_boxes
MAX_LOAD_SIZE = 2_000  # boxes on a pallet that arrives loaded

_OF_A_STATION = ("pallet_frame", "start_corner", "reach", "shoulder_x", "shoulder_y", "shoulder_z")


@dataclass(frozen=True, kw_only=True)
class Reporting:
    pallet_frame: str = setting(str, "pallet", "the name of the pallet's frame")
    approach_clearance: int = setting(
        int, 50, "how far above the stack a box is at approach_pose", unit="mm", low=0, high=2000
    )
    stall_time: float = setting(
        float,
        120.0,
        "diagnostics warn of a placement that is outstanding for longer",
        unit="s",
        low=0,
        high=86_400,
    )

    other_frames: tuple[str, ...] = ()  # of the stations from 1 on

    @property
    def frames(self) -> tuple[str, ...]:
        return (self.pallet_frame, *self.other_frames)

    def __post_init__(self) -> None:
        check_settings(self)
        if not all(self.frames):
            raise InputError("pallet_frame must not be empty")
        if len(set(self.frames)) < len(self.frames):
            raise InputError(f"each station needs its own pallet_frame: {', '.join(self.frames)}")


@dataclass(frozen=True, kw_only=True)
class Foresight:
    """What is known of the boxes before they come, unless a host says otherwise."""

    manifest: str = setting(
        str, "", "an order file of the boxes that will come, in any sequence; empty: none"
    )
    follow: str = setting(str, "", "a JSON plan to build as far as the boxes allow; empty: none")

    def orders(self, warn: Callable[[str], object]) -> list[Order]:
        boxes: Sequence[Box] = ()
        if self.manifest:
            listed = read_stream(self.manifest)
            for warning in listed.warnings:
                warn(warning)
            # A SKU that was made from a row's id says nothing, since the ids need not match.
            boxes = [box if listed.has_skus else replace(box, sku="") for box in listed.boxes]
        return standing_orders(boxes, read_plan(self.follow) if self.follow else None)


def declare_stations(node: Node, count: int) -> tuple[list[Arm], Reporting]:
    """Station 0 has the plain parameters, and each other its own under `station_N`."""
    arm, reporting = declare(node, Arm), declare(node, Reporting)
    arms, frames = [arm], []
    for index in range(1, count):
        prefix = f"station_{index}"
        has_shoulder = any(is_given(node, f"{prefix}.shoulder_{axis}") for axis in "xy")
        arms.append(declare_variant(node, prefix, arm, _OF_A_STATION))
        if arms[-1].reach and not has_shoulder:
            node.get_logger().warning(
                f"{prefix}.shoulder_x and {prefix}.shoulder_y are not set, so the arm is taken "
                f"to stand to station {index} as it does to station 0"
            )
        usual = replace(reporting, pallet_frame=station_frame(reporting.pallet_frame, index))
        frames.append(declare_variant(node, prefix, usual, _OF_A_STATION).pallet_frame)
    return arms, replace(reporting, other_frames=tuple(frames))


# None of these alters what the boxes on the pallet must obey, or who moves them.
CHANGEABLE = frozenset(
    entry.name for group in (Options, Policy) for entry in settings_of(group)
) - {"auto_confirm", "open_pallets", "wait_for_disk"}
