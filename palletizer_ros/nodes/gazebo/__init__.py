"""The cell in Gazebo: its world, and the simulated conveyor, suction and camera."""
