from ros_client import Confirm

from palletizer_ros.files import random_boxes
from palletizer_ros.nodes.conversions import box_from


def test_a_feeder_waits_for_the_planner_and_for_room_on_the_conveyor(client):
    client.spawn("feeder_node", seed=7, count=12, period=0, backlog=2)
    client.start().state(lambda state: len(state.waiting) >= 2)
    client.latest("/diagnostics")  # time enough to feed them all
    assert len(client.state().waiting) < 12
    for each in random_boxes(7, 12):
        state = client.state(lambda state: [p.box.id for p in state.outstanding] == [each.id])  # noqa: B023
        assert box_from(state.waiting[0]) == each
        assert client.confirm(each.id, Confirm.LOST).success
    client.state(lambda state: not state.waiting)


def test_an_order_file_is_fed_in_its_order(client):
    order = client.folder / "order: #1.csv"
    order.write_text("order_id;id;length;width;height;stop\nB;b;40;30;20,5;0\nA;a;30;20;10;\n")
    client.spawn("feeder_node", order=order, period=0, id_prefix="007", length_unit="cm")
    waiting = client.start().state(lambda state: len(state.waiting) == 2).waiting
    assert [(each.id, each.size.z) for each in waiting] == [("007b", 0.205), ("007a", 0.1)]
    assert [(each.order_id, each.stop) for each in waiting] == [("B", 0), ("A", -1)]


def test_a_missing_order_file_is_named(client):
    process = client.spawn("feeder_node", order="no-such.csv")
    assert process.wait(30) == 2
    (line,) = process.log.read_text().splitlines()
    assert "no-such.csv" in line


def test_cases_in_inches_tile_their_deck(client):
    order = client.folder / "inches.csv"
    order.write_text("sku,length (in),width (in),height (in),Soll\njuice,16,10,12,12\n")
    client.spawn("feeder_node", order=order, period=0, column=["quantity=Soll"])
    deck = {"pallet.length": 1.2192, "pallet.width": 1.016, "pallet.height": 0.3048}
    client.start(auto_confirm=True, **deck).state(lambda state: len(state.placements) == 12)
