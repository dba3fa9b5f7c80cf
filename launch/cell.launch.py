"""The whole cell on mock hardware: feeder, planner, arm node, MoveIt, ros2_control and RViz."""

from __future__ import annotations

from launch_ros.actions import Node

from launch import Action, LaunchDescription
from palletizer_ros.nodes.arm import bringup
from palletizer_ros.nodes.launching import SHARE, Given, describe, feeder, our_node

ARGUMENTS = {
    "order": (str(SHARE / "examples" / "mixed.csv"), "an order file, 'random', or 'none'"),
    "seed": ("0", "seeds the random order"),
    "count": ("0", "how many boxes to feed; 0: no limit"),
    **bringup.ARGUMENTS,
    "gripper": ("mock", "who serves `gripper`: a mock that always obeys, or a node of yours"),
}
CHOICES = {**bringup.CHOICES, "gripper": ["mock", "external"]}


def generate_launch_description() -> LaunchDescription:
    return describe(ARGUMENTS, nodes, CHOICES)


def nodes(given: Given) -> list[Action]:
    others = [
        Node(
            package="controller_manager",
            executable="ros2_control_node",
            parameters=[bringup.CONTROLLERS],
            ros_arguments=["--log-level", "warn"],
        )
    ]
    if given["gripper"] == "mock":
        others.append(our_node("mock_gripper_node"))
    if given["order"] != "none":
        others.append(feeder(given))
    planner = {"auto_change_pallet": True}
    return bringup.cell(given, bringup.robot_description(), others, planner=planner)
