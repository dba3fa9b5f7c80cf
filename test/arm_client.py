"""Adds the arm's side of the interface to the planner's test client."""

from action_msgs.srv import CancelGoal
from palletizer_ros.action import PickAndPlace
from palletizer_ros.srv import ConfirmPlacement
from rclpy.action import ActionClient
from ros_client import Client

from palletizer_ros import msg


class ArmClient(Client):
    def connect(self):
        super().connect()
        self.stages = []  # of every goal, whoever sent it
        self.node.create_subscription(
            PickAndPlace.Impl.FeedbackMessage,
            "pick_and_place/_action/feedback",
            lambda message: self.stages.append(message.feedback.stage),
            100,
        )
        self._goals = ActionClient(self.node, PickAndPlace, "pick_and_place")
        self._cancel = self.node.create_client(CancelGoal, "pick_and_place/_action/cancel_goal")
        self._recover = self.node.create_client(ConfirmPlacement, "recover_arm")

    def close(self):
        self._goals.destroy()
        super().close()

    def arm(self, condition=lambda _: True):
        """The arm's next diagnostics that meet the condition, as one dictionary."""
        heard = self.heard("/diagnostics")
        heard.clear()

        def next_one():
            while heard:
                for status in heard.pop(0).status:
                    if status.name.startswith(f"{self.namespace}/arm_node"):
                        found = {pair.key: pair.value for pair in status.values}
                        found |= {"message": status.message, "error": status.level == status.ERROR}
                        if condition(found):
                            return found
            return None

        return self.until(next_one)

    def until_stage(self, stage):
        self.until(lambda: self.stages[-1:] == [stage])

    def until_stacked(self, box_id):
        return self.state(lambda state: box_id in [each.box.id for each in state.placements])

    def send_goal(self, placement=None):
        self.until(self._goals.server_is_ready)
        goal = PickAndPlace.Goal(placement=placement or msg.Placement())
        return self.result(self._goals.send_goal_async(goal))

    def outcome_of(self, goal):
        return self.result(goal.get_result_async()).result

    def cancel_all(self):
        self.until(self._cancel.service_is_ready)
        assert self.result(self._cancel.call_async(CancelGoal.Request())).goals_canceling

    def recover(self, box_id="", outcome=0, **fields):
        self.until(self._recover.service_is_ready)
        request = ConfirmPlacement.Request(box_id=box_id, outcome=outcome, **fields)
        return self.result(self._recover.call_async(request))
