"""The whole cell on mock hardware: feeder, planner, arm node, MoveIt, ros2_control and RViz."""

from __future__ import annotations

from launch import Action, LaunchDescription
from palletizer_ros.nodes.arm import bringup
from palletizer_ros.nodes.launch_arguments import Given
from palletizer_ros.nodes.launching import STREAM_ARGUMENTS, describe, feeder, our_node

ARGUMENTS = {
    **STREAM_ARGUMENTS,
    "order": (STREAM_ARGUMENTS["order"][0], "an order file, 'random', or 'none' for no feeder"),
    **bringup.ARGUMENTS,
    "gripper": ("mock", "who serves `gripper`: a mock that always obeys, or a node of yours"),
}
CHOICES = {**bringup.CHOICES, "gripper": ["mock", "external"]}


def generate_launch_description() -> LaunchDescription:
    return describe(ARGUMENTS, nodes, CHOICES)


def nodes(given: Given) -> list[Action]:
    others = [bringup.mock_hardware()]
    if given["gripper"] == "mock":
        others.append(our_node("mock_gripper_node"))
    if given["order"] != "none":
        others.append(feeder(given))
    planner = {"auto_change_pallet": True}
    return bringup.cell(given, bringup.robot_description(), others, planner=planner)
