"""The topics and services, with the defaults that an outside program gets."""

import math
from copy import deepcopy

import pytest
from action_msgs.msg import GoalStatus
from geometry_msgs.msg import Vector3
from ros_client import Confirm, Place, box, xyz
from transforms3d.quaternions import quat2mat
from visualization_msgs.msg import Marker

from palletizer_ros import msg
from palletizer_ros.checking import check_plan, check_stack
from palletizer_ros.files import random_boxes, read_plan
from palletizer_ros.model import Arm, Pallet, Rules, Stack
from palletizer_ros.nodes.conversions import box_message, placement_from

SMALL = {"pallet.length": 0.8, "pallet.width": 0.3, "pallet.height": 0.2}  # holds two of box()


def ids(boxes):
    return [each.id for each in boxes]


def faults(placements, rules=Rules(), arm=Arm()):
    stack = Stack(pallet=Pallet(), placements=tuple(map(placement_from, placements)))
    return check_stack(stack, rules, arm=arm)


def test_boxes_on_the_topic_are_placed_one_at_a_time(client):
    client.start(effort=1)
    placements = client.heard("placements")
    first = box("a", 0.3004, sku="tea")
    first.pose.header.frame_id, first.pose.pose.position.y = "camera", -1.25
    client.publish(first, box("b"), box(""))

    state = client.state(lambda state: len(state.waiting) == 3 and state.outstanding)
    client.until(lambda: placements)
    assert placements == list(state.outstanding)
    (placement,) = placements
    assert (placement.box, placement.sequence, state.placements) == (first, 0, [])
    assert sorted(xyz(placement.size)) == [0.2, 0.3, 0.301]
    assert (placement.pose.header.frame_id, placement.pose.pose.position.z) == ("pallet", 0.1)
    assert placement.approach_pose.pose.position.z > placement.tool_pose.pose.position.z == 0.2
    assert client.latest("target_pose") == placement.pose
    assert client.place().placement == placement

    named = state.waiting[2].id
    for count, box_id in enumerate(["a", "b", named], start=1):
        client.until(lambda: len(placements) == count)  # noqa: B023
        assert placements[-1].box.id == box_id != ""
        assert client.confirm(box_id).success
    state = client.state(lambda state: not state.waiting)
    assert state.placements == placements
    assert (state.mass, state.full, faults(placements)) == (15, False, [])

    markers = client.latest("markers", lambda array: "3 boxes" in array.markers[-1].text).markers
    assert markers[0].action == Marker.DELETEALL
    assert len({(marker.ns, marker.id) for marker in markers}) == len(markers)
    assert {"pallet", "limits", "free_points", "centre_of_gravity"} < {m.ns for m in markers}
    assert [marker.text for marker in markers if marker.ns == "labels"] == ["a", "b", named]
    tea, plain, same = (marker for marker in markers if marker.ns == "boxes")
    assert tea.color != plain.color == same.color
    assert tea.pose.position == placement.pose.pose.position


def test_the_services_keep_their_contract(client):
    client.start(**SMALL)
    assert client.place().result == Place.NO_BOX
    first = client.place(box("a"))
    assert (first.result, first.confirmed) == (Place.PLACED, False)
    assert client.place(box("a")) == client.place() == first
    assert client.place(box("a", z=0.1)).result == Place.INVALID
    assert client.place(box("a", mass=9.0)).result == Place.INVALID
    assert client.place(box("b")).result == Place.BUSY
    assert client.place(box("long", x=0.9)).result == Place.NEVER_FITS
    assert "unset" in client.confirm("a", 0).reason
    assert not client.confirm("b").success
    assert not client.call("change_pallet").success
    assert client.latest("markers", lambda array: "target" in {m.ns for m in array.markers})

    assert client.confirm("a").success
    assert client.confirm("a").success
    again = client.place(box("a"))
    assert (again.placement, again.confirmed) == (first.placement, True)
    client.stack(box("b"))
    refusal = client.place(box("c"))
    assert refusal.result == Place.PALLET_FULL
    assert "no place" in refusal.reason
    state = client.state(lambda state: state.full)
    assert (len(state.placements), state.waiting, state.reason) == (2, [], refusal.reason)
    assert refusal.reason in client.diagnostics(lambda status: status.level == status.WARN).message

    client.publish(box("c"), box("d"))
    assert "'c'" in client.state(lambda state: state.full and len(state.waiting) == 2).reason
    assert client.call("remove_box", box_id="a").success
    assert client.place().placement.pose.pose == first.placement.pose.pose
    assert client.confirm("c", Confirm.RETURNED).success
    assert client.place().placement.box.id == "c"
    assert client.confirm("c", Confirm.LOST).success

    half = deepcopy(first.placement)
    assert client.call("change_pallet", pallet_id="half", placements=[half], withdraw=True).success
    state = client.state(lambda state: state.pallet_id == "half" and state.outstanding)
    assert (ids(p.box for p in state.placements), ids(state.waiting)) == (["a"], ["d"])
    assert state.outstanding[0].pose.pose.position != half.pose.pose.position


def test_bad_boxes_are_refused_and_the_line_goes_on(client):
    client.start(max_waiting=2)
    rejections = client.heard("rejections")
    client.stack(box("used"))
    far = box("far")
    far.pose.pose.position.x = math.inf
    bad = [
        (box("zero", x=0.0), "size.x must be above 0"),
        (box("minus", y=-0.3), "size.y must be above 0"),
        (box("nan", z=math.nan), "size.z must be a finite"),
        (box("inf", mass=math.inf), "mass must be a finite"),
        (box("light", mass=-1.0), "mass must be 0 kg or more"),
        (box("load", max_load=-2.0), "max_load"),
        (box("mm", 400.0, 300.0, 200.0), "millimetres"),
        (box("x" * 129), "128"),
        (far, "pose.position.x"),
        (box("used", x=0.1), "already used"),
    ]
    for message, reason in bad:
        answer = client.place(message)
        assert answer.result == Place.INVALID
        assert reason in answer.reason
    bad += [(box("used"), "already used"), (box("ton", mass=2000.0), "kg"), (box("big", x=3.0), "")]
    client.publish(*(message for message, _ in bad), box("good"), box("fine"), box("many"))
    bad.append((box("many"), "max_waiting"))
    client.until(lambda: len(rejections) == len(bad))
    for rejection, (message, reason) in zip(rejections, bad, strict=True):
        assert rejection.box.id == message.id
        assert rejection.reason and reason in rejection.reason
    state = client.state(lambda state: state.outstanding and len(state.waiting) == 2)
    assert (ids(state.waiting), len(state.placements)) == (["good", "fine"], 1)

    def values(array):
        (status,) = array.status
        ours = status.hardware_id == client.namespace
        return {pair.key: pair.value for pair in status.values} if ours else {}

    figures = values(client.latest("/diagnostics", values))
    assert (figures["queue_length"], figures["refusals"], figures["mass"]) == ("2", "24", "5.000")
    assert float(figures["fill"]) == pytest.approx(0.024 / 1.728, abs=1e-4)
    assert float(figures["decision_time"]) > 0
    assert client.latest("/diagnostics", lambda a: float(values(a).get("outstanding_age", 0)) > 0)


def test_measured_poses_are_adopted_and_the_saved_plan_passes(client):
    plans = client.folder / "plans"
    client.start(gap=0.01, plan_dir=plans)
    pose = client.place(box("a")).placement.pose
    x, y, _ = xyz(pose.pose.position)

    pose.pose.position.z += 0.1
    assert "floating" in client.confirm("a", measured_pose=pose).reason
    pose.pose.position.z -= 0.1
    pose.header.frame_id = "world"
    assert "frame" in client.confirm("a", measured_pose=pose).reason
    pose.header.frame_id = "pallet"
    pose.pose.position.x += math.copysign(0.02, 0.6 - x)
    assert client.confirm("a", measured_pose=pose).success
    (lying,) = client.state(lambda state: state.placements).placements
    assert xyz(lying.pose.pose.position) == pytest.approx((pose.pose.position.x, y, 0.1))

    floating = msg.Placement(box=box("b"), pose=pose, size=Vector3(x=0.4, y=0.3, z=0.2))
    floating.pose.pose.position.z = 0.5
    assert "floating" in client.call("change_pallet", placements=[floating]).reason
    assert client.call("change_pallet").success
    plan = read_plan(plans / "000001-pallet-1.json")
    assert plan.stacks[0].placements[0].position == placement_from(lying).position
    assert check_plan(plan) == []


def test_a_late_subscriber_is_not_handed_a_placement_that_is_done(client):
    client.start()
    volatile = []
    listener = client.node.create_subscription(msg.Placement, "placements", volatile.append, 100)
    client.until(lambda: listener.get_publisher_count() == 2)

    def publishers():
        found = client.node.get_publishers_info_by_topic(f"{client.namespace}/placements")
        return {tuple(each.endpoint_gid) for each in found}

    client.until(lambda: len(publishers()) == 2)
    before = publishers()
    client.stack(box("done"))
    client.until(lambda: not before <= publishers())
    late = client.heard("placements")
    assert client.place().result == Place.NO_BOX
    client.place(box("next"))
    client.until(lambda: late and len(volatile) == 2)
    assert (ids(p.box for p in late), ids(p.box for p in volatile)) == (["next"], ["done", "next"])


def test_the_planner_knows_the_arm(client):
    arm = Arm(gripper_length=500, gripper_width=300, start_corner="max-x-max-y")
    low = {"pallet.height": 0.6}  # so that small boxes must go beside taller stacks
    client.start(gripper_length=0.5, gripper_width=0.3, start_corner=arm.start_corner, **low)
    refused = client.place(box("tall", z=0.6)).placement
    assert refused.pose.pose.position.x > 0.6
    assert client.confirm("tall", Confirm.UNREACHABLE).success
    assert client.place().placement.pose.pose.position != refused.pose.pose.position
    assert client.confirm("tall").success
    for number in range(30):
        client.stack(box(f"small-{number}", 0.25, 0.15, 0.1, 1.0))
    placements = client.state(lambda state: len(state.placements) == 31).placements
    assert faults(placements, arm=arm) == []
    assert any(placement_from(placement).grip_offset != (0, 0) for placement in placements)
    for placement in placements:
        turn = placement.tool_pose.pose.orientation
        x_axis, _, z_axis = quat2mat([turn.w, *xyz(turn)]).T
        along = (1, 0, 0) if placement.size.x >= placement.size.y else (0, 1, 0)
        assert (*x_axis, *z_axis) == pytest.approx((*along, 0, 0, -1))


def test_two_namespaces_are_two_cells(new_client):
    left, right = new_client().start(journal_dir=""), new_client().start(journal_dir="")
    left.stack(box("same"))
    assert right.place().result == Place.NO_BOX
    assert right.place(box("same", x=0.2)).result == Place.PLACED
    assert not left.state(lambda state: state.placements).waiting
    assert not right.state(lambda state: state.waiting).placements


def test_a_burst_of_a_thousand_boxes_loses_none(client):
    client.start(auto_confirm=True, auto_change_pallet=True)
    placements = client.heard("placements")
    sent = [box_message(each) for each in random_boxes(1, 1000)]
    client.publish(*sent)
    client.until(lambda: len(placements) == len(sent))
    assert [placement.box for placement in placements] == sent
    assert faults([p for p in placements if p.pallet_id == "pallet-2"]) == []


def test_an_order_is_planned_with_progress_and_can_be_cancelled(client):
    client.start(effort=0.1)
    order = [box_message(each) for each in random_boxes(2, 20)]
    progress = []
    goal = client.send_order([*order, box("long", x=3.0)], lambda f: progress.append(f.feedback))
    done = client.result(goal.get_result_async())
    assert (done.status, done.result.success) == (GoalStatus.STATUS_SUCCEEDED, True)
    assert sorted(ids(p.box for p in done.result.placements)) == sorted(ids(order))
    assert ids(left.box for left in done.result.unplaced) == ["long"]
    assert faults(done.result.placements) == []
    assert not client.state().placements

    for boxes, reason in [([box("a"), box("a")], "own id"), ([box("a", x=-1.0)], "'a': size.x")]:
        refused = client.result(client.send_order(boxes).get_result_async())
        assert refused.status == GoalStatus.STATUS_ABORTED
        assert reason in refused.result.reason

    assert client.set("effort", 1000).successful
    progress.clear()
    order = [box_message(each) for each in random_boxes(3, 120)]
    goal = client.send_order(order, lambda f: progress.append(f.feedback))
    client.until(lambda: progress)
    assert "another" in client.result(client.send_order(order).get_result_async()).result.reason
    assert client.result(goal.cancel_goal_async()).goals_canceling
    assert client.result(goal.get_result_async()).status == GoalStatus.STATUS_CANCELED


def test_the_node_answers_while_it_decides_and_stops_at_once(client):
    client.start()
    for each in random_boxes(4, 8):
        client.stack(box_message(each))
    assert client.set("effort", 1000.0).successful
    waiting = client.call_async("place_box", box=box("slow", 0.21, 0.17))
    assert client.place(box("other")).result == Place.BUSY
    client.publish(box("next"))
    assert not client.state(lambda state: ids(state.waiting) == ["next"]).outstanding
    assert client.confirm("box-1").success
    assert not waiting.done()
    client.process.terminate()
    assert client.process.wait(30) == 0
