"""The shape and the timing of the arm's motions, free of ROS. Metres, radians and seconds.

A pose is a 4x4 matrix in the base frame, and a path has one row for each of its samples.
"""
