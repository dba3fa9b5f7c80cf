# A rigid cuboid with its mass at its centre.

string id                       # at most 128 characters; on `boxes`, an empty id is given one
string sku                      # boxes of one SKU share a colour
geometry_msgs/Vector3 size      # m, along the box's own axes: length, width, height
float64 mass                    # kg; 0 when unknown
float64 max_load -1.0           # kg that may rest on it; -1: no limit
bool may_tip                    # it may lie on its side, where the `tipping` rule allows that
geometry_msgs/PoseStamped pose  # m, its centre and its own axes; no frame: the pick station
string order_id                 # boxes of different orders never share a pallet; empty is an order too
int32 stack_class -1            # it rests only on boxes of this class or a higher one; -1: none
int32 stop -1                   # no box of a later stop lies over it; -1: none
string upright_edges            # those of l, w and h that may point up; if set, may_tip is not read
