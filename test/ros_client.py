"""Drives a real planner_node, in its own process, as an outside program would."""

import itertools
import os
import time
from contextlib import ExitStack

import rclpy
from diagnostic_msgs.msg import DiagnosticArray
from geometry_msgs.msg import PoseStamped, Vector3
from rcl_interfaces.srv import DescribeParameters, ListParameters, SetParameters
from rclpy.action import ActionClient
from rclpy.executors import SingleThreadedExecutor
from rclpy.parameter import Parameter
from rclpy.qos import QoSProfile
from std_srvs.srv import SetBool
from visualization_msgs.msg import MarkerArray

from palletizer_ros import action, msg, srv
from palletizer_ros.nodes.processes import node_process
from palletizer_ros.nodes.qos import LATCHED, LOSSLESS

PATIENCE = 90  # s; only a failing test waits this long

Confirm, Place = srv.ConfirmPlacement.Request, srv.PlaceBox.Response

_HISTORY = QoSProfile(depth=2000, durability=LATCHED.durability)
_TOPICS = {
    "placements": (msg.Placement, _HISTORY),
    "next_placement": (msg.Placement, _HISTORY),
    "target_pose": (PoseStamped, LATCHED),
    "rejections": (msg.Rejection, _HISTORY),
    "pallet_state": (msg.PalletState, LATCHED),
    "cell_state": (msg.CellState, LATCHED),
    "arm_state": (msg.ArmState, LATCHED),
    "markers": (MarkerArray, LATCHED),
    "/diagnostics": (DiagnosticArray, 10),
}
_SERVICES = {
    "place_box": srv.PlaceBox,
    "confirm_placement": srv.ConfirmPlacement,
    "change_pallet": srv.ChangePallet,
    "remove_box": srv.RemoveBox,
    "add_boxes": srv.AddBoxes,
    "open_order": srv.OpenOrder,
    "close_order": srv.CloseOrder,
    "finish_pallet": srv.FinishPallet,
    "set_station": srv.SetStation,
    "set_paused": SetBool,
    "list_pallets": srv.ListPallets,
    "get_pallet": srv.GetPallet,
    "planner_node/describe_parameters": DescribeParameters,
    "planner_node/list_parameters": ListParameters,
    "planner_node/set_parameters": SetParameters,
}
_numbers = itertools.count()


def box(box_id, x=0.4, y=0.3, z=0.2, mass=5.0, **fields):
    return msg.Box(id=box_id, size=Vector3(x=x, y=y, z=z), mass=mass, **fields)


def xyz(vector):
    return (vector.x, vector.y, vector.z)


class Client:
    def __init__(self, folder):
        self.folder = folder
        self.namespace = f"/test_{os.getpid()}_{next(_numbers)}"
        self._exits = ExitStack()
        self._context = rclpy.Context()
        self._context.init(args=[], initialize_logging=False)
        self._executor = SingleThreadedExecutor(context=self._context)
        self.node = self.process = None
        self.connect()

    def connect(self):
        """Forget all that was heard, as a restarted program does."""
        if self.node:
            self._executor.remove_node(self.node)
            self.node.destroy_node()
        self.node = rclpy.create_node(
            "client", namespace=self.namespace, context=self._context, enable_rosout=False
        )
        self._executor.add_node(self.node)
        self._heard, self._clients = {}, {}
        self.boxes = self.node.create_publisher(msg.Box, "boxes", LOSSLESS)

    def close(self):
        self._exits.close()
        self.node.destroy_node()
        self._context.shutdown()

    def spawn(self, executable, **parameters):
        """Returns the process, whose `log` is the file with its output."""
        log = self.folder / f"{executable}-{next(_numbers)}.log"
        output = self._exits.enter_context(log.open("w"))
        process = self._exits.enter_context(
            node_process(executable, parameters, namespace=self.namespace, output=output)
        )
        process.log = log
        return process

    def start(self, **parameters):
        self.parameters = {"journal_dir": self.folder / "journal", "effort": 0, **parameters}
        self.process = self.spawn("planner_node", **self.parameters)
        self.state()
        return self

    def kill_and_restart(self):
        self.process.kill()
        self.process.wait()
        # DDS believes in the dead node for a while, so its successor gets another namespace.
        self.namespace += "x"
        self.connect()
        self.start(**self.parameters)

    def until(self, condition):
        deadline = time.monotonic() + PATIENCE
        while not (value := condition()):
            assert self.process is None or self.process.poll() is None, self.process.log.read_text()
            assert time.monotonic() < deadline, "waited in vain"
            self._executor.spin_once(timeout_sec=0.02)
        return value

    def result(self, future):
        self.until(future.done)
        return future.result()

    def heard(self, topic):
        """Every message since this was first called."""
        if topic not in self._heard:
            kind, qos = _TOPICS[topic]
            self._heard[topic] = []
            listener = self.node.create_subscription(kind, topic, self._heard[topic].append, qos)
            self.until(listener.get_publisher_count)
        return self._heard[topic]

    def latest(self, topic, condition=lambda _: True):
        heard = self.heard(topic)
        self.until(lambda: heard and condition(heard[-1]))
        return heard[-1]

    def diagnostics(self, condition=lambda _: True):
        """The planner's next status that meets the condition."""
        heard = self.heard("/diagnostics")
        heard.clear()

        def next_one():
            statuses = (status for array in heard for status in array.status)
            ours = (status for status in statuses if status.hardware_id == self.namespace)
            return next(filter(condition, ours), None)

        return self.until(next_one)

    def state(self, condition=lambda _: True):
        return self.latest("pallet_state", condition)

    def cell(self, condition=lambda _: True):
        return self.latest("cell_state", condition)

    def publish(self, *boxes):
        self.until(self.boxes.get_subscription_count)
        for each in boxes:
            self.boxes.publish(each)

    def call_async(self, service, **fields):
        if service not in self._clients:
            self._clients[service] = self.node.create_client(_SERVICES[service], service)
            self.until(self._clients[service].service_is_ready)
        return self._clients[service].call_async(_SERVICES[service].Request(**fields))

    def call(self, service, **fields):
        return self.result(self.call_async(service, **fields))

    def place(self, box=None):
        return self.call("place_box", box=box or msg.Box())

    def confirm(self, box_id, outcome=Confirm.PLACED, **fields):
        return self.call("confirm_placement", box_id=box_id, outcome=outcome, **fields)

    def stack(self, box):
        answer = self.place(box)
        assert answer.result == Place.PLACED, answer.reason
        assert self.confirm(box.id).success
        return answer.placement

    def set(self, name, value):
        parameters = [Parameter(name, value=value).to_parameter_msg()]
        return self.call("planner_node/set_parameters", parameters=parameters).results[0]

    def send_order(self, boxes, on_progress=None):
        if "plan_order" not in self._clients:
            self._clients["plan_order"] = ActionClient(self.node, action.PlanOrder, "plan_order")
            self.until(self._clients["plan_order"].server_is_ready)
        goal = action.PlanOrder.Goal(boxes=boxes)
        return self.result(self._clients["plan_order"].send_goal_async(goal, on_progress))
