"""The real node, killed and started again."""

import random
import resource
import time

from ros_client import Confirm, Place, box

from palletizer_ros.files import random_boxes
from palletizer_ros.nodes.conversions import box_message


def survives(client, condition):
    """Kill the node once its state meets the condition; all but the state's stamp comes back."""
    before = client.state(condition)
    client.kill_and_restart()
    after = client.state()
    after.header = before.header
    assert after == before
    return after


def test_a_kill_at_each_stage_of_a_box_loses_and_moves_nothing(client):
    client.start(**{"pallet.height": 0.2, "pallet.length": 0.6})
    client.stack(box("first", 0.6, 0.35))

    # Accepted, with its decision still running.
    assert client.set("effort", 1000).successful
    client.publish(box("a", 0.2, 0.15), box("wide", 0.6, 0.7))
    assert not client.state(lambda state: len(state.waiting) == 2).outstanding
    client.kill_and_restart()
    state = client.state(lambda state: state.outstanding)
    assert [each.id for each in state.waiting] == ["a", "wide"]

    # Offered.
    (offer,) = survives(client, lambda state: state.outstanding).outstanding
    assert client.latest("placements") == offer
    assert client.place(box("a", 0.2, 0.15)).placement == offer

    # Handed back as out of reach, and offered elsewhere.
    assert client.confirm("a", Confirm.UNREACHABLE).success
    other = client.place().placement
    survives(client, lambda state: list(state.outstanding) == [other])
    assert client.confirm("a", Confirm.RETURNED).success
    assert client.place().placement.pose.pose == other.pose.pose != offer.pose.pose

    # Confirmed, which leaves the pallet full.
    assert client.confirm("a").success
    assert len(survives(client, lambda state: state.full).placements) == 2
    assert client.confirm("a").success
    assert client.place().result == Place.PALLET_FULL

    # Gone with its pallet.
    assert client.call("change_pallet", pallet_id="next").success
    assert survives(client, lambda state: state.outstanding).pallet_id == "next"
    assert client.place(box("a", 0.2, 0.15)).confirmed


def test_kills_in_full_flow_change_no_placement(new_client):
    def run(client, kills):
        client.start(auto_change_pallet=True)
        chance, places = random.Random(0), []
        for number, each in enumerate(map(box_message, random_boxes(5, 60))):
            if number in kills:
                # A call is on its way, or half served, when the node dies.
                if number % 2:
                    client.place(each)
                    client.call_async("confirm_placement", box_id=each.id, outcome=Confirm.PLACED)
                else:
                    client.call_async("place_box", box=each)
                time.sleep(chance.uniform(0, 0.003))
                client.kill_and_restart()
            placement = client.stack(each)
            places.append((placement.pallet_id, placement.sequence, placement.pose.pose))
        return places

    assert run(new_client(), kills={10, 51}) == run(new_client(), kills=())


def test_a_full_disk_stops_the_node_and_loses_nothing_that_was_answered(client):
    client.start()
    client.stack(box("kept"))
    # No file of the node may now grow past the journal's present size.
    size = max(file.stat().st_size for file in (client.folder / "journal").iterdir())
    resource.prlimit(client.process.pid, resource.RLIMIT_FSIZE, (size, size))
    call = client.call_async("place_box", box=box("too late"))
    assert client.process.wait(30) == 1
    assert "disk" in client.process.log.read_text()
    assert not call.done()
    client.kill_and_restart()
    state = client.state()
    assert ([each.box.id for each in state.placements], state.waiting) == (["kept"], [])


def test_a_second_planner_and_another_pallet_size_are_stopped_with_the_cause(client):
    def refusal(**changes):
        process = client.spawn("planner_node", **{**client.parameters, **changes})
        assert process.wait(30) == 1
        (line,) = process.log.read_text().splitlines()
        return line

    client.start().stack(box("a"))
    assert "in use by another planner" in refusal()
    client.stack(box("b"))
    client.process.terminate()
    assert client.process.wait(30) == 0
    assert "1200x800x1800 mm, which differs" in refusal(**{"pallet.width": 1.0})
