"""The ROS nodes. Only here is ROS imported, and only here are there metres and quaternions."""

import os

# Distributions are named in alphabetical order.
if (_distro := os.environ.get("ROS_DISTRO")) and _distro < "jazzy":
    raise ImportError(f"ROS 2 {_distro} is not supported: the nodes need Jazzy or later")
