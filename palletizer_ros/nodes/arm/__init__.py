"""`arm_node`, its backends, and the launch pieces for the arm that this package ships."""
