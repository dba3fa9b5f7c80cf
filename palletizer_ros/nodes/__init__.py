"""The ROS nodes. Only here is ROS imported, and only here are there metres and quaternions."""
