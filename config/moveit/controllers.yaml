/**/controller_manager:
  ros__parameters:
    update_rate: 100  # Hz
    joint_state_broadcaster:
      type: joint_state_broadcaster/JointStateBroadcaster
    arm_controller:
      type: joint_trajectory_controller/JointTrajectoryController

/**/arm_controller:
  ros__parameters:
    joints: [shoulder_pan, shoulder_lift, elbow, wrist_pitch, wrist_roll, wrist_yaw]
    action_monitor_rate: 50.0  # Hz; the arm waits at each stop until its arrival is reported
    command_interfaces: [position]
    state_interfaces: [position, velocity]
    # A motion ends only once each joint is this near its goal: 0.0002 rad is 0.5 mm at full stretch.
    constraints:
      goal_time: 3.0  # s
      shoulder_pan: {goal: 0.0002}
      shoulder_lift: {goal: 0.0002}
      elbow: {goal: 0.0002}
      wrist_pitch: {goal: 0.001}
      wrist_roll: {goal: 0.001}
      wrist_yaw: {goal: 0.001}
