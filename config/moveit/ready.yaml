# Where the arm starts, above the conveyor, and what seeds its inverse kinematics. Radians.
shoulder_pan: 3.0
shoulder_lift: -1.1
elbow: 1.95
wrist_pitch: -0.85
wrist_roll: 0.0
wrist_yaw: 0.0
