import math

import pytest
from rclpy.duration import Duration
from trajectory_msgs.msg import JointTrajectory, JointTrajectoryPoint

from palletizer_ros.nodes.arm.moveit.trajectories import flaw_of


def path(*points):
    """Each point is its time in seconds, and then its positions."""
    return JointTrajectory(
        joint_names=["elbow"],
        points=[
            JointTrajectoryPoint(time_from_start=Duration(seconds=time).to_msg(), positions=at)
            for time, *at in points
        ],
    )


@pytest.mark.parametrize(
    ("points", "flaw"),
    [
        ([(0, 1.0), (0.9, 1.1), (1.0, 1.2)], ""),
        ([(0, 1.0)], ""),
        ([(0, 1.0 - math.tau), (1, 1.1 - math.tau)], ""),
        ([], "it is empty"),
        ([(0, 1.0), (0, 1.1), (0, 1.2)], "its times do not increase"),
        ([(0, 1.0), (1.1, 1.1), (0.9, 1.2)], "its times do not increase"),
        ([(0, 1.0), (1, math.nan)], "a value is not finite"),
        ([(0, 1.0), (1,)], "a point lacks a joint"),
        ([(0, 1.1), (1, 1.2)], "it does not begin where elbow is"),
    ],
)
def test_a_path_that_a_controller_would_refuse_is_known(points, flaw):
    assert flaw_of(path(*points), {"elbow": 1.0, "finger": 0.0}) == flaw
