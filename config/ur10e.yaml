# For arm.launch.py: a Universal Robots UR10e under ur_moveit_config, on a 0.8 m pedestal beside a
# half pallet. docs/universal-robots.md has the launch command. Lengths are metres.
/**/planner_node:
  ros__parameters:
    pallet: {length: 0.8, width: 0.6, height: 0.9}
    gripper_length: 0.2
    gripper_width: 0.14
    start_corner: max-x-max-y
    max_payload: 10.0  # kg: the UR10e's 12.5, less the gripper and a margin
    # Measured in the pallet frame, for pallet_pose "-0.4 0.35 -0.656 0".
    reach: 1.25
    shoulder_x: 0.4
    shoulder_y: -0.35
    shoulder_z: 0.7

/**/arm_node:
  ros__parameters:
    group: ur_manipulator
    base_frame: base_link
    tool_link: tool0          # with a gripper in the URDF: its suction face
    touch_links: wrist_3_link # and its links
    gripper_length: 0.2
    gripper_width: 0.14
    # Elbow up and tool down, facing the conveyor.
    ready_posture: >-
      {shoulder_pan_joint: 0.0, shoulder_lift_joint: -1.4, elbow_joint: 1.7,
       wrist_1_joint: -1.87, wrist_2_joint: -1.57, wrist_3_joint: 0.0}
    speed: 0.3
    acceleration: 0.3
    conveyor: {length: 1.5, width: 0.5, height: 0.5, run_out: 0.3}
    gripper_service: gripper

# With adapter:=universal_robots. These are an example: put in your own wiring and gripper.
/**/ur_adapter_node:
  ros__parameters:
    suction_output: 0
    blow_off_output: 1
    switch_input: 0
    tool_mass: 1.5  # kg
    tool_centre: {x: 0.0, y: 0.0, z: 0.05}
