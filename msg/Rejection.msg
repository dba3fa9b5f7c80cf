# A box that will not be placed.

uint8 INVALID=1       # a bad value
uint8 NEVER_FITS=2    # it has no place on an empty pallet, or is over max_payload
uint8 ID_IN_USE=3     # another box has its id
uint8 QUEUE_FULL=4    # send it again later
uint8 ORDER_CLOSED=5  # it comes too late

Box box
string reason
std_msgs/Header header  # on `rejections`, stamped with the time of the refusal
uint8 cause
