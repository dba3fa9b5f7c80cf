"""The `moveit` backend. Only this needs MoveIt and tf2."""
