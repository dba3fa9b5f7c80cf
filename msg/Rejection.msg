# A box that will not be placed.

Box box
string reason
std_msgs/Header header  # on `rejections`, stamped with the time of the refusal
