# A pallet in a few figures.

uint64 number                     # as in PalletState; get_pallet takes it
string pallet_id
string order_id
uint32 station
bool in_cell                      # it still stands at its station
builtin_interfaces/Time finished  # by the wall clock; 0: not yet, or not recorded
uint32 boxes
float64 fill                      # box volume over the allowed volume, 0 to 1
float64 height                    # m, of the stack above the deck, as planned
float64 mass                      # kg, of the boxes
float64 gross_mass                # kg, with the pallet's own
