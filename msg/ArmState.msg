# What the arm is doing. Published twice a second, so silence means that arm_node is not running.

std_msgs/Header header
string backend      # dry_run or moveit
string stage        # as in PickAndPlace; empty between boxes
string box_id       # the box of that stage
Alarm[] alarms      # at most one; empty while the arm may work
bool stopped        # it stays still until recover_arm, which starts it again
bool needs_outcome  # recover_arm needs the alarm's box_id and an outcome, and OPENS THE GRIPPER
