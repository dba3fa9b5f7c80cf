"""What a palletizing cell does, free of ROS: the queue and its journal, and the pick and place."""
