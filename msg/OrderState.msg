# How far an order has come. A box whose order is not known opens it, with no list.

uint8 OPEN=1     # its boxes are accepted
uint8 CLOSING=2  # it has been closed, and its waiting boxes are still being stacked
uint8 CLOSED=3   # its last pallet is finished

string order_id
uint8 status
bool follows_plan
uint32 expected  # boxes on its list; 0: it has no list
uint32 waiting   # in the queue
uint32 placed    # on its pallets, finished ones included
uint32 lost      # lost or taken away, and not sent again
uint32 pallets   # that hold its boxes, finished ones included
uint32 missing   # once closed: listed, and neither placed nor waiting
uint32 extra     # once closed: placed or waiting, and not listed
