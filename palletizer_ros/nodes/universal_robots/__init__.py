"""`ur_adapter_node`: a gripper, the payload and the safety stops, on Universal Robots' driver."""

GRIPPER_SERVICE = "gripper"
HOLDING_TOPIC = "holding"
SAFETY_TOPIC = "robot_safety"
