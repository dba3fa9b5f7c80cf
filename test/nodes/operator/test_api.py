"""The API, as a warehouse system uses it."""

import json
import re
from itertools import islice
from pathlib import Path

import pytest
from operated_cell import SLAB, Door, new_box, on_pallets, outstanding, unique

from palletizer_ros.checking import check_plan
from palletizer_ros.files.plans.plan_json import from_document

MANUAL = Path(__file__).parents[3] / "docs" / "operator.md"


def test_a_box_is_queued_once_and_its_place_is_read(cell):
    door = cell.door
    details = {"sku": "茶", "order_id": unique("o"), "max_load_kg": 40, "stack_class": 2, "stop": 0}
    box = new_box(size=(400.5, 300, 200), **details)
    assert [door.ask("POST", "/api/boxes", box).status for _ in range(2)] == [201, 200]
    state = door.state(outstanding)
    assert [(each["id"], each["size_mm"]) for each in state["queue"]] == [
        (box["id"], [400.5, 300, 200])
    ]

    confirmation = cell.put_down(box["id"])
    door.do("POST", "boxes/confirm", {**confirmation, "outcome": "placed"})
    assert door.do("POST", "boxes", box) == {"added": 0, "known": 1}
    state = door.state(on_pallets)
    (station,) = (station for station in state["stations"] if station["boxes"])
    plan = from_document(door.do("GET", f"pallets/{station['pallet_number']}")["plan"])
    ((placed,), (shown,)) = plan.stacks[0].placements, station["boxes"]
    assert (shown["position_mm"], shown["size_mm"]) == ([*placed.position], [*placed.size])
    kept = placed.box
    assert [kept.sku, kept.order_id, kept.max_load, kept.stack_class, kept.stop] == [
        *details.values()
    ]

    other = door.ask("POST", "/api/boxes", {**box, "height_mm": 90})
    assert (other.status, other.json["cause"], state["queue"]) == (422, "id_in_use", [])


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ({"length_mm": 0}, "length"),
        ({"width_mm": "wide"}, "width_mm"),
        ({"height_mm": True}, "height_mm"),
        ({"height_mm": float("nan")}, "height"),
        ({"height_mm": 10**400}, "height"),
        ({"weight_kg": -1}, "weight"),
        ({"weight_kg": None}, "weight_kg"),
        ({"id": ""}, "id must not be empty"),
        ({"id": "x" * 129}, "the limit is 128"),
        ({"id": "a\0b"}, "NUL"),
        ({"sku": "\ud800"}, "surrogate"),
        ({"max_load": 5}, "max_load"),
        ({"stop": -2}, "stop"),
        ({"length_mm": 0.4, "width_mm": 0.3, "height_mm": 0.2}, "look like metres"),
        ({"length_mm": 40_000}, "under 10000 mm"),
    ],
    ids=lambda value: ascii(value)[:30],
)
def test_a_bad_box_is_refused_with_its_fault(door, change, said):
    answer = door.ask("POST", "/api/boxes", {**new_box(), **change})
    assert (answer.status, answer.json["cause"]) == (422, "invalid")
    assert said in answer.json["detail"]


def test_a_batch_is_taken_whole_or_not_at_all(cell):
    first, second = new_box(), new_box()
    cell.door.do("POST", "boxes", first)
    clash = {"boxes": [second, {**first, "length_mm": 90}]}
    assert cell.door.ask("POST", "/api/boxes/batch", clash).status == 422
    batch = {"boxes": [first, second]}
    assert cell.door.do("POST", "boxes/batch", batch) == {"added": 1, "known": 1}


def test_repeats_at_a_station_change_nothing_and_the_stream_tells_of_the_pallet(cell):
    door, order = cell.door, unique("o")
    with door.events() as events:
        assert next(events)[0] == "state"
        cell.stack(new_box(size=SLAB, order_id=order))
        (old,) = (each for each in door.state(on_pallets)["stations"] if each["boxes"])
        path, which = f"stations/{old['station']}", {"pallet_number": old["pallet_number"]}
        door.do("POST", f"{path}/finish", which)
        finished = next(data for name, data in islice(events, 100) if name == "finished")
    assert (finished["order_id"], finished["gross_weight_kg"]) == (order, 30)

    door.do("POST", f"{path}/change", which)
    door.do("PUT", f"stations/{1 - old['station']}/service", {"in_service": False})
    box = new_box()
    cell.stack(box)
    for action in ("finish", "change"):
        door.do("POST", f"{path}/{action}", which)
    door.do("PUT", "paused", {"paused": True})
    state = door.state(lambda state: state["paused"])
    assert on_pallets(state) == [box["id"]]
    assert not state["stations"][old["station"]]["finished"]
    assert door.do("GET", "pallets?limit=1")[0]["number"] == old["pallet_number"]
    assert door.ask("GET", "/api/pallets/999999").status == 404


def test_a_placement_is_withdrawn_only_when_asked(cell):
    door, box = cell.door, new_box()
    door.do("POST", "boxes", box)
    door.state(outstanding)
    refused = door.ask("POST", "/api/boxes/remove", {"id": box["id"]})
    assert (refused.status, refused.json["cause"]) == (409, "outstanding")
    removal = {"id": box["id"], "withdraw": True}
    for _ in range(2):
        door.do("POST", "boxes/remove", removal)
    door.state(lambda state: not state["queue"])


def test_an_order_is_opened_with_its_list_and_closed_with_what_is_missing(cell):
    door, name = cell.door, unique("o/../ ")
    came, lacking = new_box(), new_box(size=(500, 400, 100))
    for _ in range(2):
        opened = door.do("POST", "orders", {"id": name, "boxes": [came, lacking]})
        assert (opened["order"]["expected"], opened["added"]) == (2, 0)
    cell.stack({**came, "order_id": name})
    for _ in range(2):
        closed = door.do("POST", "orders/close", {"id": name})
        assert ([box["id"] for box in closed["missing"]], closed["extra"]) == ([lacking["id"]], [])
    late = door.ask("POST", "/api/boxes", {**lacking, "order_id": name})
    assert (late.status, late.json["cause"]) == (409, "order_closed")


def test_a_file_is_read_and_planned(door):
    table = "order_id;sku;length;width;height;Ordered\nA;tea;40;30;20;3\nB;pole;300;9;9;1\n"
    path = "order-files?name=../in.csv&length_unit=cm&column=quantity%3DOrdered"
    first, second = door.do("POST", path, table)
    assert (first["id"], len(first["boxes"]), first["boxes"][0]["length_mm"]) == ("A", 3, 400)
    planned = door.do("POST", "plans", {"boxes": first["boxes"] + second["boxes"]})
    assert [len(pallet["boxes"]) for pallet in planned["pallets"]] == [3]
    assert [left["id"] for left in planned["unplaced"]] == [second["boxes"][0]["id"]]
    assert check_plan(from_document(planned["plan"])) == []

    bad = door.ask("POST", "/api/order-files?name=bad.csv", "length,width,height\n400,x,200\n")
    assert bad.status == 422
    assert bad.json["detail"].startswith("bad.csv, line 2")


def test_a_killed_operator_node_loses_nothing(cell):
    cell.stack(new_box())
    cell.door.do("POST", "boxes", new_box())
    before = cell.door.state(lambda state: on_pallets(state) and outstanding(state))
    cell.door.kill()
    cell.door = Door(cell)
    after = cell.door.state()
    assert [after[part] for part in ("stations", "queue", "orders")] == [
        before[part] for part in ("stations", "queue", "orders")
    ]


def test_openapi_and_the_manual_have_the_same_routes(door):
    description = door.ask("GET", "/openapi.json").json
    routes = {
        f"{method.upper()} {path}": operation
        for path, methods in description["paths"].items()
        for method, operation in methods.items()
    }
    listed = set(re.findall(r"^\| `((?:GET|POST|PUT) \S+)`", MANUAL.read_text(), re.MULTILINE))
    assert listed == {*routes, "GET /openapi.json"}
    assert all(operation["description"] for operation in routes.values())
    schemas = description["components"]["schemas"]
    assert schemas["NewBox"]["required"] == list(new_box())
    assert set(re.findall(r'schemas/(\w+)"', json.dumps(description))) <= set(schemas)
