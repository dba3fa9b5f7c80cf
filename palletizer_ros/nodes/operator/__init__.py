"""`operator_node`: the operator's page and the HTTP API, as a thin client of the ROS interface.

`mirror` hears the cell and `link` calls it. `guard` stands before the routes in `api/`, which the
scripts in `page/` use as any host would.
"""
