"""Stands for a user's own launch file: a robot with its `move_group`, and none of our nodes."""

from launch.actions import GroupAction
from launch_ros.actions import PushROSNamespace

from launch import LaunchDescription
from palletizer_ros.nodes.arm import bringup
from palletizer_ros.nodes.launching import describe


def generate_launch_description() -> LaunchDescription:
    def nodes(given):
        commanded = '<command_interface name="{}"'.format
        urdf = bringup.robot_description()
        urdf = urdf.replace(commanded("position"), commanded(given["command"]))
        robot = [*bringup.robot(urdf), bringup.mock_hardware()]
        return [GroupAction([PushROSNamespace(given["namespace"]), *robot])]

    return describe({"namespace": ("", ""), "command": ("position", "")}, nodes)
