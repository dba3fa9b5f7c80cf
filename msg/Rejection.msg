# A box that will not be placed.

Box box
string reason
