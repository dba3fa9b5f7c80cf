# planner_node in a real cell. docs/ros.md lists every parameter. Lengths are metres.
/**/planner_node:
  ros__parameters:
    pallet:
      length: 1.2
      width: 0.8
      height: 1.8
    gap: 0.01              # room for the arm's error and for bulging cartons
    max_acceleration: 0.5  # m/s², a pallet truck driven with care
    finish_early: 0.4      # with several stations, change one pallet while another has room
    wait_for_disk: true    # so that a power cut cannot have a box placed twice
