# The whole cell at one moment. It is published when something in it changes; the planner's entry
# on /diagnostics, once a second, shows that it still holds.

std_msgs/Header header
PalletState[] pallets    # one for each station, in order; the first has the queue, in `waiting`
OrderState[] orders      # oldest first: those in progress, and the last 10 of the others
Alarm[] alarms           # the planner's, those that stop the line first; the arm's are in ArmState
bool paused              # no further placement is given out; an outstanding one still holds
bool auto_change_pallet  # the parameter: nobody needs to change a pallet
float64 boxes_per_hour   # placed in the last 5 minutes, or since the first box after a restart
uint64 boxes_placed      # since the journal began
uint64 pallets_finished  # since the journal began; when it grows, list_pallets has news
