# The pallet and the queue at one moment.

std_msgs/Header header
string pallet_id
Placement[] placements      # confirmed, in stacking order; measured where a pose was reported
Box[] waiting               # in conveyor order, the outstanding placement's box included
bool full                   # a box, waiting or from place_box, has no place: change the pallet
string reason               # when full, the rule that blocks the next box
Placement[<=1] outstanding  # the placement that awaits its confirmation, if any
geometry_msgs/Vector3 size  # m: the deck, and the height allowed above it
float64 fill                # box volume over the allowed volume, 0 to 1
float64 height              # m, of the stack above the deck
float64 mass                # kg, of the boxes
string[] warnings           # of boxes that lie off their targets, break a rule or contradict their SKU
