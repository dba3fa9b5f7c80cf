/**:
  ros__parameters:
    robot_description_kinematics:
      arm:
        kinematics_solver: kdl_kinematics_plugin/KDLKinematicsPlugin
        kinematics_solver_timeout: 0.1  # s

    # rad/s². The speed limits are in the URDF.
    robot_description_planning:
      joint_limits:
        shoulder_pan: {has_acceleration_limits: true, max_acceleration: 4.0}
        shoulder_lift: {has_acceleration_limits: true, max_acceleration: 4.0}
        elbow: {has_acceleration_limits: true, max_acceleration: 5.0}
        wrist_pitch: {has_acceleration_limits: true, max_acceleration: 8.0}
        wrist_roll: {has_acceleration_limits: true, max_acceleration: 8.0}
        wrist_yaw: {has_acceleration_limits: true, max_acceleration: 10.0}

    planning_pipelines: [ompl]
    default_planning_pipeline: ompl
    ompl:
      planning_plugins: [ompl_interface/OMPLPlanner]
      request_adapters:
        - default_planning_request_adapters/ResolveConstraintFrames
        - default_planning_request_adapters/CheckStartStateBounds
        - default_planning_request_adapters/CheckStartStateCollision
      response_adapters:
        - default_planning_response_adapters/AddTimeOptimalParameterization
        - default_planning_response_adapters/ValidateSolution
      planner_configs:
        RRTConnect: {type: "geometric::RRTConnect"}
      arm:
        default_planner_config: RRTConnect
        planner_configs: [RRTConnect]
        longest_valid_segment_fraction: 0.001
        # Sampling a level carry in Cartesian space lets the joints jump between neighbouring poses.
        enforce_joint_model_state_space: true

    moveit_controller_manager: moveit_simple_controller_manager/MoveItSimpleControllerManager
    moveit_simple_controller_manager:
      controller_names: [arm_controller]
      arm_controller:
        type: FollowJointTrajectory
        action_ns: follow_joint_trajectory
        default: true
        joints: [shoulder_pan, shoulder_lift, elbow, wrist_pitch, wrist_roll, wrist_yaw]
    trajectory_execution:
      allowed_start_tolerance: 0.01  # rad
      allowed_execution_duration_scaling: 2.0
      allowed_goal_duration_margin: 5.0  # s

    publish_robot_description_semantic: true
    publish_planning_scene: true
    publish_geometry_updates: true
