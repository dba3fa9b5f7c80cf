# feeder_node. docs/ros.md lists every parameter.
/**/feeder_node:
  ros__parameters:
    period: 0.5  # s between boxes
    backlog: 20  # about as many as stand on a conveyor
