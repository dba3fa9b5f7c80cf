# A params_file for gazebo.launch.py: the cell that `make bench-cell` measures. Lengths are metres.
/**/planner_node:
  ros__parameters:
    use_sim_time: false  # following /clock would take a tenth of the whole simulation's CPU time
    open_pallets: 2
    preview: 5
    buffer: 3
    finish_early: 0.15  # a loose pallet that lingers for a last box or two is slow to simulate
    max_payload: 15.0  # kg; the suction would hold 20 at rest, and leave nothing for moving it

/**/arm_node:
  ros__parameters:
    speed: 1.0
    acceleration: 1.0
    holding_force: 180.0  # N; a tenth less than the suction has
    release_height: 0.004  # the scanner's error, and the lean of a box that rests on two

/**/gazebo_node:
  ros__parameters:
    scanner_error: 0.002
    holding_force: 200.0  # N
    change_time: 30.0  # s, with a pallet truck
