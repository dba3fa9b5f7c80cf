"""Both ends of the `gripper` service: the arm's client, and a mock that serves it."""
