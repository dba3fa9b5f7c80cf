"""A noisy feeder and a planner with a size tolerance, as an outside program sees them."""

import pytest
from ros_client import Place, box, xyz


def check_heights(placements):
    """Each box stands on the real tops under it, and is gripped at its own."""
    for index, placement in enumerate(placements):
        centre, height = placement.pose.pose.position, placement.box.size.z
        tops = [
            other.tool_pose.pose.position.z
            for other in placements[:index]
            if abs(other.pose.pose.position.x - centre.x) < (other.size.x + placement.size.x) / 2
            and abs(other.pose.pose.position.y - centre.y) < (other.size.y + placement.size.y) / 2
        ]
        assert centre.z == pytest.approx(max(tops, default=0) + height / 2)
        assert placement.tool_pose.pose.position.z == pytest.approx(centre.z + height / 2)
    assert any(placement.size.z != placement.box.size.z for placement in placements)


def test_measured_boxes_go_through_the_cell_and_come_back_as_a_load(client):
    order = client.folder / "order.csv"
    order.write_text("sku,length,width,height,weight,quantity\ntea,350,240,290,5,24\n")
    client.spawn("feeder_node", order=order, period=0, scanner_error=0.002)
    client.start(auto_confirm=True, gap=0.01, size_tolerance=0.003, max_rise=0.7, interlock=0)
    state = client.state(lambda state: len(state.placements) == 24)
    assert {placement.box.size.z for placement in state.placements} > {0.289, 0.29, 0.291}
    check_heights(state.placements)
    assert state.height == pytest.approx(max(p.tool_pose.pose.position.z for p in state.placements))

    answer = client.call("change_pallet", pallet_id="again", placements=state.placements)
    assert (answer.success, answer.reason) == (True, "")
    again = client.state(lambda state: state.pallet_id == "again")
    for before, after in zip(state.placements, again.placements, strict=True):
        assert xyz(after.pose.pose.position) == pytest.approx(xyz(before.pose.pose.position))
        assert (after.size, after.box) == (before.size, before.box)

    odd = box("odd", 0.35, 0.24, 0.25, sku="tea")
    answer = client.place(odd)
    assert answer.result == Place.PLACED and "SKU 'tea'" in answer.reason
    assert client.state(lambda state: state.warnings).warnings == [answer.reason]
    client.diagnostics(lambda status: answer.reason in status.message)
    assert answer.reason in client.process.log.read_text()

    goal = client.send_order([*(placement.box for placement in state.placements), odd])
    result = client.result(goal.get_result_async()).result
    assert result.success and "'odd'" in result.reason
    check_heights([placement for placement in result.placements if placement.pallet_id == "1"])

    assert not client.set("size_tolerance", 0.001).successful
    assert client.set("interlock", -1).successful
    assert not client.set("interlock", -0.5).successful
