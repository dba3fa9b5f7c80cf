"""A real planner and operator_node, driven over HTTP as a warehouse system would."""

import itertools
import json
import re
import time
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass
from http.client import HTTPConnection

from ros_client import PATIENCE, Client

from palletizer_ros.nodes.processes import node_process

SLAB = (1200, 800, 300)  # two fill a pallet
_numbers = itertools.count()


def unique(stem):
    """The tests share a journal, which remembers ids."""
    return f"{stem}{next(_numbers)}"


def new_box(box_id=None, size=(400, 300, 200), **fields):
    sizes = dict(zip(("length_mm", "width_mm", "height_mm"), size, strict=True))
    return {"id": box_id or unique("b"), **sizes, "weight_kg": 5, **fields}


def wait_for(condition):
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.05)
    return value


@dataclass
class Answer:
    status: int
    text: str

    @property
    def json(self):
        return json.loads(self.text)


class Door:
    """One operator_node, on a free port of loopback."""

    def __init__(self, client, port=0, **parameters):
        self.process = client.spawn("operator_node", port=port, **parameters)
        found = wait_for(lambda: re.search(r"at (http://127.0.0.1:(\d+)/)", self.log()))
        self.url, self.port = found[1], int(found[2])

    def log(self):
        text = self.process.log.read_text()
        assert self.process.poll() is None, text
        return text

    def kill(self):
        self.process.kill()
        self.process.wait()

    def connect(self):
        return closing(HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE))

    def ask(self, method, path, body=None, headers=None):
        body = json.dumps(body) if isinstance(body, dict) else body
        with self.connect() as connection:
            headers = {"Content-Type": "application/json", **(headers or {})}
            connection.request(method, path, body, headers)
            response = connection.getresponse()
            return Answer(response.status, response.read().decode())

    def do(self, method, path, body=None):
        answer = self.ask(method, f"/api/{path}", body)
        assert answer.status in (200, 201), answer.text
        return answer.json

    def state(self, condition=lambda _: True):
        def look():
            state = self.do("GET", "state")
            return state["planner_online"] and condition(state) and state

        return wait_for(look)

    @contextmanager
    def events(self):
        """Yields an iterator of each event's name and data."""

        def parsed(stream):
            while True:
                name, data, _ = (stream.readline().decode().strip() for _ in range(3))
                yield name.removeprefix("event: "), json.loads(data.removeprefix("data: "))

        with self.connect() as connection:
            connection.request("GET", "/api/events")
            yield parsed(connection.getresponse())


def outstanding(state):
    return next((station["next"] for station in state["stations"] if station["next"]), None)


def on_pallets(state):
    return [box["id"] for station in state["stations"] for box in station["boxes"]]


class OperatedCell(Client):
    def __init__(self, folder, **parameters):
        super().__init__(folder)
        self.parameters = {
            "journal_dir": folder / "journal",
            "effort": 0,
            "open_pallets": 2,
            "pallet.height": 0.6,
            **parameters,
        }
        self.start_planner()
        self.door = Door(self)

    def start_planner(self):
        self.process = self.spawn("planner_node", **self.parameters)

    @contextmanager
    def arm(self, **parameters):
        parameters = {"journal_dir": self.folder / unique("arm"), **parameters}
        with ExitStack() as exits:
            log = exits.enter_context((self.folder / f"{unique('arm')}.log").open("w"))
            yield exits.enter_context(
                node_process("arm_node", parameters, namespace=self.namespace, output=log)
            )

    def stack(self, *boxes):
        """Send boxes, and confirm each as a person would."""
        for box in boxes:
            self.door.do("POST", "boxes", box)
            self.put_down(box["id"])

    def put_down(self, box_id):
        state = self.door.state(lambda state: (outstanding(state) or {}).get("id") == box_id)
        confirmation = {"id": box_id, "decision": outstanding(state)["decision"]}
        self.door.do("POST", "boxes/confirm", {**confirmation, "outcome": "placed"})
        return confirmation

    def clear(self):
        """Empty pallets, an empty queue and no open order, whatever the last test left."""
        do = self.door.do
        do("PUT", "paused", {"paused": True})
        state = self.door.state(lambda state: state["paused"])
        for box in state["queue"]:
            do("POST", "boxes/remove", {"id": box["id"], "withdraw": True})
        for order in state["orders"]:
            if order["id"] and order["status"] == "open":
                do("POST", "orders/close", {"id": order["id"]})
        for station in state["stations"]:
            path = f"stations/{station['station']}"
            do("PUT", f"{path}/service", {"in_service": True})
            if station["boxes"]:
                do("POST", f"{path}/change", {"pallet_number": station["pallet_number"]})
        do("PUT", "paused", {"paused": False})
        self.door.state(lambda state: not (state["paused"] or state["queue"] or on_pallets(state)))
