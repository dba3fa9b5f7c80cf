"""Two stations and their orders, through the running node."""

import json

import pytest
from ros_client import Confirm, Place, box

from palletizer_ros import msg
from palletizer_ros.checking import check_plan
from palletizer_ros.files import random_boxes
from palletizer_ros.files.plans.plan_json import from_document
from palletizer_ros.nodes.conversions import box_message


def codes(state):
    return [alarm.code for alarm in state.alarms]


def work_off(client):
    """Returns the placements."""
    placements = []
    while (answer := client.place()).result == Place.PLACED:
        assert client.confirm(answer.placement.box.id).success
        placements.append(answer.placement)
    return placements


def survives(client, condition):
    """Kill the node once its state meets the condition; all but the stamps and the pace is back."""

    def timeless(state):
        state.boxes_per_hour = 0.0
        for part in (state, *state.pallets):
            part.header.stamp.sec = part.header.stamp.nanosec = 0
        return state

    before = timeless(client.cell(condition))
    client.kill_and_restart()
    assert timeless(client.cell()) == before
    return before


def test_a_shift_with_two_stations_and_three_orders_through_kills(client):
    own = {"station_1.start_corner": "max-x-max-y", "station_1.pallet_frame": "right"}
    client.start(open_pallets=2, cog_zone=1, **own)
    assert not client.set("open_pallets", 3).successful
    listed = [box("", z=0.1), box("", z=0.15)]
    assert client.call("open_order", order_id="A", boxes=listed).order.expected == 2
    assert client.call("set_paused", data=True).success
    assert client.call("set_station", station=0, out_of_service=True).success
    boxes = [box("a", z=0.1, order_id="A", stack_class=0, stop=2), box("odd", order_id="A")]
    boxes += [box("b", order_id="B"), box("c", order_id="C")]
    assert [client.call("add_boxes", boxes=boxes).added for _ in range(2)] == [4, 0]
    state = survives(client, lambda state: len(state.pallets[0].waiting) == 4)
    assert (codes(state), state.pallets[0].waiting) == (["paused", "out_of_service"], boxes)

    # Station 1 alone, in its own frame and from its own corner.
    assert client.call("set_paused", data=False).success
    first = client.place().placement
    assert (first.station, first.pose.header.frame_id) == (1, "right")
    assert first.pose.pose.position.x > 0.6
    state = client.cell(lambda state: state.pallets[1].outstanding)
    assert not state.pallets[0].outstanding
    first.pose.header.frame_id = "pallet"
    assert "'right'" in client.confirm("a", measured_pose=first.pose).reason
    assert [each.station for each in work_off(client)] == [1, 1]
    assert client.call("set_station", station=0).success
    assert [each.station for each in work_off(client)] == [0]

    # The third order has no station.
    state = survives(client, lambda state: codes(state) == ["no_station"])
    assert (state.alarms[0].box_id, state.alarms[0].station) == ("c", 1)
    assert [each.order_id for each in state.pallets] == ["B", "A"]
    assert client.state().placements == state.pallets[0].placements
    assert (client.place().result, client.place().station) == (Place.PALLET_FULL, 1)
    status = client.diagnostics()
    assert "no station is free" in status.message
    assert {pair.key: pair.value for pair in status.values}["station_1.boxes"] == "2"
    markers = client.latest("markers").markers
    assert len({(each.ns, each.id) for each in markers}) == len(markers)
    assert [m.header.frame_id for m in markers if m.ns == "boxes"] == ["pallet", "right", "right"]

    closed = client.call("close_order", order_id="A")
    assert ([each.size.z for each in closed.missing], closed.extra[0].id) == ([0.15], "odd")
    state = survives(
        client, lambda state: codes(state) == ["change_pallet"] and state.alarms[0].box_id
    )
    assert (state.orders[-1], closed.order.status) == (closed.order, msg.OrderState.CLOSED)
    assert client.call("close_order", order_id="A") == closed
    client.publish(box("late", order_id="A"))
    assert client.latest("rejections").cause == msg.Rejection.ORDER_CLOSED

    number = state.pallets[1].number
    for _ in range(2):
        assert client.call("change_pallet", station=1, replaces=number).success
        work_off(client)
    assert client.call("finish_pallet", station=0).success
    here, gone = client.call("list_pallets").pallets
    assert (here.order_id, here.in_cell, gone.in_cell, gone.gross_mass) == ("B", True, False, 35)
    plan = from_document(json.loads(client.call("get_pallet", number=number).plan_json))
    (stack,) = plan.stacks
    assert (stack.station, stack.order_id, stack.placements[0].box.stack_class) == (1, "A", 0)
    assert (stack.finished.timestamp(), check_plan(plan)) == (gone.finished.sec, [])
    state = client.cell(lambda state: state.pallets_finished == 2)
    assert (state.boxes_placed, len(state.pallets[1].placements)) == (4, 1)


@pytest.mark.parametrize("form", ["placements", "plan_json"])
def test_the_plan_that_plan_order_returned_is_built(client, form):
    client.start(size_tolerance=0.003, gap=0.01, auto_change_pallet=True)
    boxes = list(map(box_message, random_boxes(2, 20)))
    for number, each in enumerate(boxes):
        each.order_id, each.size.z = "A", each.size.z - number % 3 * 0.001
    planned = client.result(client.send_order(boxes).get_result_async()).result
    opened = client.call("open_order", order_id="A", **{form: getattr(planned, form)})
    assert (opened.reason, opened.order.follows_plan, opened.order.expected) == ("", True, 20)
    assert client.call("add_boxes", boxes=[each.box for each in planned.placements]).success
    built = work_off(client)
    assert [each.pose.pose for each in built] == [each.pose.pose for each in planned.placements]
    closed = client.call("close_order", order_id="A")
    assert (closed.missing, closed.extra, closed.order.placed) == ([], [], 20)


def test_a_manifest_file_bad_requests_and_what_time_shows(client):
    manifest = client.folder / "manifest.csv"
    manifest.write_text("id,length,width,height,quantity\ntea,400,300,200,3\n")
    client.start(manifest=manifest, stall_time=0.5, max_waiting=2)
    sent = [box("a", sku="x"), box(""), box("huge", 3.0), box("b", stop=-2), box("c"), box("d")]
    assert client.call("add_boxes", boxes=sent, all_or_none=True).added == 0
    answer = client.call("add_boxes", boxes=sent)
    assert (answer.success, answer.added) == (False, 2)
    assert [(each.box.id, each.cause) for each in answer.refused] == [
        ("", msg.Rejection.INVALID),
        ("b", msg.Rejection.INVALID),
        ("huge", msg.Rejection.NEVER_FITS),
        ("d", msg.Rejection.QUEUE_FULL),
    ]
    stalled = client.cell(lambda state: codes(state) == ["stalled", "queue_full"]).alarms[0]
    assert client.confirm(stalled.box_id, Confirm.PLACED, decision=stalled.decision).success
    client.cell(lambda state: state.alarms and state.alarms[0].box_id == "c")
    work_off(client)
    client.cell(lambda state: state.boxes_per_hour > 0)

    placement = msg.Placement(box=box("a"))
    for service, fields, cause in [
        ("open_order", {"plan_json": "{"}, "plan_json"),
        ("open_order", {"plan_json": "[]"}, "not a plan"),
        ("open_order", {"plan_json": "{}", "placements": [placement]}, "not as both"),
        ("open_order", {"placements": [placement] * 2}, "own id"),
        ("open_order", {"boxes": [box("flat", z=0.0)]}, "box 'flat'"),
        ("close_order", {"order_id": "nobody"}, "no order"),
        ("set_station", {"station": 1}, "no station 1"),
        ("change_pallet", {"station": 1, "placements": [placement]}, "no station 1"),
        ("get_pallet", {"number": 7}, "no pallet"),
    ]:
        answer = client.call(service, **fields)
        assert not answer.success and cause in answer.reason
    closed = client.call("close_order")
    assert (len(closed.missing), closed.extra) == (1, [])
