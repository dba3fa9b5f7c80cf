"""`mock_gripper_node`: the gripper that goes with mock hardware. It always obeys."""

from __future__ import annotations

from rclpy.node import Node
from std_srvs.srv import SetBool

from ...running import run


class MockGripperNode(Node):
    def __init__(self) -> None:
        super().__init__("mock_gripper_node")
        self.create_service(SetBool, "gripper", self._on_request)

    def _on_request(self, request: SetBool.Request, _: SetBool.Response) -> SetBool.Response:
        return SetBool.Response(success=True, message="suction on" if request.data else "released")


def main() -> int:
    return run(MockGripperNode)
