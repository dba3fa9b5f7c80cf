# Something that a person should know or do. It lasts for as long as its cause.

# The planner's, in CellState.
string CHANGE_PALLET="change_pallet"    # the pallet at `station` is full: call change_pallet
string NO_STATION="no_station"          # the stations that could take `box_id` hold other orders: close one, or change the pallet at `station`
string OUT_OF_SERVICE="out_of_service"  # `station` is; it stops the line if `box_id` can go nowhere else
string PAUSED="paused"                  # call set_paused with false
string STALLED="stalled"                # the placement of `box_id` has been outstanding for over stall_time
string QUEUE_FULL="queue_full"          # further boxes are refused
string BOX_WARNING="box_warning"        # `box_id` at `station` is off its target, breaks a rule or contradicts its SKU
string PLAN_NOT_SAVED="plan_not_saved"  # plan_dir cannot be written
string RIVAL_PLANNER="rival_planner"    # another planner runs in the namespace

# The arm's, in ArmState. recover_arm ends each but the last.
string BOX_IN_HAND="box_in_hand"      # `box_id` may be in the gripper
string NOT_CONFIRMED="not_confirmed"  # the planner did not take what the arm said of `box_id`
string WITHDRAWN="withdrawn"          # `box_id` went to a place that is no longer planned
string FAILURES="failures"            # too many in a row, the last with `box_id`
string CANCELLED="cancelled"          # its goal was
string SAFETY_STOP="safety_stop"      # the robot stopped itself, as in a protective stop; `box_id` may be in the gripper
string NOT_READY="not_ready"          # it waits for MoveIt, the gripper, a frame or the planner

string code       # one of the above; a later release may add more
string text       # the cause, for a person
bool stops_line   # no further box is placed until it is dealt with
int32 station -1  # -1: none
string box_id     # empty: none
string order_id   # that box's
uint64 decision   # that box's placement, for confirm_placement and recover_arm; 0: none
