"""What the running planner tells, and stays ready for, when things go wrong around it."""

from pathlib import Path

import pytest
import yaml
from geometry_msgs.msg import Vector3
from ros_client import Confirm, Place, box

from palletizer_ros import msg
from palletizer_ros.files import random_boxes
from palletizer_ros.nodes.conversions import box_message, placement_from


def lying(each, x, y, z):
    """The box unturned, with its lowest corner there."""
    placement, size = msg.Placement(box=each, size=each.size), each.size
    at = placement.pose.pose.position
    at.x, at.y, at.z = x + size.x / 2, y + size.y / 2, z + size.z / 2
    return placement


def warns(status):
    return status.level == status.WARN


def test_a_stale_confirmation_is_refused_and_one_that_names_no_decision_is_not(client):
    client.start()
    old = client.place(box("a")).placement
    assert client.call("change_pallet", withdraw=True).success
    new = client.place().placement
    assert "stale" in client.confirm("a", decision=old.decision).reason
    assert client.place().placement == new
    assert client.confirm("a").success
    assert client.confirm("a", decision=new.decision).success


def test_an_unsafe_load_and_a_stray_box_are_recorded_with_warnings(client):
    client.start()
    changed = client.call("change_pallet", placements=[lying(box("out"), -0.008, 0.0, 0.0)])
    assert changed.success and "8 mm outside" in changed.reason
    client.place(box("stray"))
    pose = lying(box("stray"), 0.8, 0.51, 0.0).pose
    pose.header.frame_id = "pallet"
    assert "pose_tolerance" in client.confirm("stray", measured_pose=pose).reason
    pose.pose.position.y -= 0.2
    confirmed = client.confirm("stray", measured_pose=pose)
    assert confirmed.success and "mm from its target" in confirmed.reason

    state = client.state(lambda state: len(state.placements) == 2)
    assert state.warnings == [changed.reason, confirmed.reason]
    assert [each.pose.pose.position.x for each in state.placements] == pytest.approx([0.192, 1.0])
    for told in (client.diagnostics(warns).message, client.process.log.read_text()):
        assert changed.reason in told and confirmed.reason in told
    assert client.call("change_pallet").success
    client.diagnostics(lambda status: status.level == status.OK)


def test_cases_in_inches_keep_their_ids_and_come_back_as_a_load(client):
    client.start(**{"pallet.length": 1.2192, "pallet.width": 0.3048, "pallet.height": 0.2032})
    cases = [box(name, 0.4064, 0.3048, 0.2032) for name in "abc"]
    placed = [client.stack(case) for case in cases]
    assert sorted(placement_from(each).position[0] for each in placed)[-1] <= 1219 - 406
    assert client.place(cases[0]).confirmed
    assert client.place(box("a", 0.406, 0.304, 0.203)).confirmed
    measured = [lying(case, number * 0.4064, 0.0, 0.0) for number, case in enumerate(cases)]
    for load in (placed, measured):
        changed = client.call("change_pallet", placements=load)
        assert (changed.success, changed.reason) == (True, "")


def test_other_calls_are_answered_while_a_large_load_is_checked(client):
    client.start(max_acceleration=0.5)
    small = Vector3(x=0.12, y=0.1, z=0.1)
    load = [
        lying(msg.Box(size=small, mass=0.5), n % 10 * 0.12, n // 10 % 8 * 0.1, n // 80 * 0.1)
        for n in range(600)
    ]
    client.place(box("a"))
    assert not client.confirm("nobody").success
    change = client.call_async("change_pallet", placements=load, withdraw=True)
    answered = 0
    while not change.done():
        assert not client.confirm("nobody").success
        answered += 1
    assert change.result().success
    assert answered > 5  # a frozen node answers one or two
    state = client.state(lambda state: len(state.placements) == 600 and state.outstanding)
    assert state.outstanding[0].pose.pose.position.z > 0.7


@pytest.mark.parametrize(("name", "value"), [("effort", 0.0), ("time_limit", 0.05)])
def test_running_searches_obey_a_lowered_setting(client, name, value):
    client.start()
    for each in random_boxes(4, 8):
        client.stack(box_message(each))
    assert client.set("effort", 1000.0).successful
    progress = []
    order = client.send_order([box_message(each) for each in random_boxes(3, 120)], progress.append)
    waiting = client.call_async("place_box", box=box("slow", 0.21, 0.17))
    client.until(lambda: progress and client.place(box("other")).result == Place.BUSY)
    assert not waiting.done()
    assert client.set(name, value).successful
    assert client.result(waiting).result == Place.PLACED
    planned = client.result(order.get_result_async()).result
    assert (planned.success, len(planned.placements)) == (True, 120)
    assert client.confirm("slow", Confirm.LOST).success


def test_a_late_subscriber_gets_the_rejections(client):
    client.start()
    client.publish(box("huge", x=3.0), box("flat", z=0.0), box("good"))
    client.state(lambda state: state.waiting)
    heard = client.heard("rejections")
    client.until(lambda: len(heard) == 2)
    assert [(each.box.id, each.header.stamp.sec > 0) for each in heard] == [
        ("huge", True),
        ("flat", True),
    ]


def test_two_planners_in_one_namespace_both_warn(client):
    client.start()
    other = client.spawn("planner_node", journal_dir=client.folder / "other")
    for folder, process in (("other", client.process), ("journal", other)):
        warning = f"with the journal {client.folder / folder}"
        client.diagnostics(lambda status: warns(status) and warning in status.message)  # noqa: B023
        assert process.log.read_text().count("another planner runs") == 1
    other.kill()  # DDS goes on listing it
    other.wait()
    client.diagnostics(lambda status: status.level == status.OK)


@pytest.mark.parametrize(
    ("file", "node"),
    [("planner.yaml", "planner_node"), ("cell.yaml", "planner_node"), ("cell.yaml", "arm_node")],
)
def test_the_shipped_cell_waits_for_the_disk(file, node):
    config = yaml.safe_load((Path(__file__).parents[3] / "config" / file).read_text())
    assert config[f"/**/{node}"]["ros__parameters"]["wait_for_disk"] is True
