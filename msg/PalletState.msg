# One station's pallet at one moment. The header names the station's frame.

std_msgs/Header header
string pallet_id
Placement[] placements      # confirmed, in stacking order; measured where a pose was reported
Box[] waiting               # station 0 has the cell's queue: in conveyor order, the outstanding box included
bool full                   # change the pallet: it is finished, or a box has no place while it is here
string reason               # when full: the rule that blocks the next box, or what finished the pallet
Placement[<=1] outstanding  # the placement that awaits its confirmation, if it is for this pallet
geometry_msgs/Vector3 size  # m: the deck, and the height allowed above it
float64 fill                # box volume over the allowed volume, 0 to 1
float64 height              # m, of the stack above the deck
float64 mass                # kg, of the boxes
string[] warnings           # of boxes that lie off their targets, break a rule or contradict their SKU
uint32 station              # counts from 0
uint64 number               # the pallet's, from 1; unlike an id, it never comes round again
string order_id             # of its boxes
bool finished               # it gets no further placement; one that is only `full` still may
bool out_of_service         # the station gets no further placement
