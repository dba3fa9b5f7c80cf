# Where a box goes. Poses are in its station's frame, stamped with the time of the decision.
# Their heights are real ones: the box's own given height, on what is really under it.

Box box
string pallet_id
uint32 sequence                          # how many boxes are on the pallet before this one
geometry_msgs/PoseStamped pose           # m, the box's centre and its own axes
geometry_msgs/Vector3 size               # m, along the pallet's axes; planned, so within size_tolerance of the box's
geometry_msgs/PoseStamped tool_pose      # m, the grip point; z down, x along the gripper's length
geometry_msgs/PoseStamped approach_pose  # m, above tool_pose, with the box clear of the stack
uint64 decision                          # names this placement in its confirmation; 0: none
uint32 station                           # where the pallet stands; the poses are in its frame
