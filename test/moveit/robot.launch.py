"""Stands for a user's own launch file: a robot with its `move_group`, and none of our nodes."""

from launch.actions import GroupAction
from launch_ros.actions import PushROSNamespace

from launch import LaunchDescription
from palletizer_ros.nodes.arm import bringup
from palletizer_ros.nodes.launching import describe


def generate_launch_description() -> LaunchDescription:
    def nodes(given):
        robot = [*bringup.robot(bringup.robot_description()), bringup.mock_hardware()]
        return [GroupAction([PushROSNamespace(given["namespace"]), *robot])]

    return describe({"namespace": ("", "")}, nodes)
