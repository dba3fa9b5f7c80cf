# The cell of cell.launch.py and gazebo.launch.py, on top of planner.yaml. Lengths are metres.
/**/planner_node:
  ros__parameters:
    preview: 3  # boxes that the planner sees on the conveyor
    size_tolerance: 0.003  # a scanner's 2 mm, and the 1 mm by which cartons of a kind vary
    max_rise: 0.7  # so that no column stands in the gripper's way
    # The gripper in urdf/, and 10 mm of room on every side.
    gripper_length: 0.3
    gripper_width: 0.2
    start_corner: max-x-max-y  # farthest from the arm and the conveyor
    # The arm spans 2.6 m to its wrist. A box must also pass over the stack, with the grip 0.45 m
    # below the wrist; `shoulder_z` is lowered by that, and the reach leaves room for the rest.
    reach: 2.4
    shoulder_x: 0.6
    shoulder_y: -0.95
    shoulder_z: 1.106
    # With open_pallets 2. The second station is the first, turned round the base.
    station_1: {shoulder_x: 0.6, shoulder_y: -0.95, start_corner: max-x-max-y}
    wait_for_disk: true  # on both nodes, so that a power cut cannot have a box placed twice

/**/arm_node:
  ros__parameters:
    backend: moveit
    planner_id: RRTConnect
    wait_for_disk: true
