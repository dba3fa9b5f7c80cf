# A rigid cuboid with its mass at its centre.

string id                       # at most 128 characters; on `boxes`, an empty id is given one
string sku                      # boxes of one SKU share a colour
geometry_msgs/Vector3 size      # m, along the box's own axes: length, width, height
float64 mass                    # kg; 0 when unknown
float64 max_load -1.0           # kg that may rest on it; -1: no limit
bool may_tip                    # it may lie on its side, where the `tipping` rule allows that
geometry_msgs/PoseStamped pose  # m, its centre and its own axes; no frame: the pick station
