"""The real arm_node and planner, deciding and planning ahead. The tests share one cell."""

from contextlib import closing

import pytest
from arm_client import ArmClient
from geometry_msgs.msg import PoseStamped
from ros_client import box

from palletizer_ros import msg
from palletizer_ros.cell.picking import Stage
from palletizer_ros.nodes.qos import LOSSLESS


@pytest.fixture(scope="module")
def cell(tmp_path_factory):
    with closing(ArmClient(tmp_path_factory.mktemp("cell"))) as cell:
        cell.start(buffer=2, open_pallets=2)
        cell.poses = cell.node.create_publisher(msg.Box, "box_poses", LOSSLESS)
        cell.states = []
        cell.node.create_subscription(msg.ArmState, "arm_state", cell.states.append, 100)
        cell.arm_node = cell.spawn("arm_node", journal_dir=cell.folder / "journal", stage_time=0.25)
        cell.arm(lambda status: status["message"] == "idle")
        cell.until(cell.poses.get_subscription_count)
        yield cell


def report(cell, box_id, x=None):
    """Where a box rests; with no x, that it moves."""
    pose = PoseStamped()
    if x is not None:
        pose.header.frame_id, pose.pose.position.x = "world", x
    cell.poses.publish(box(box_id, pose=pose))


def send(cell, *names):
    for place, name in enumerate(names):
        report(cell, name, float(place))
    cell.states.clear()
    assert cell.call("add_boxes", boxes=list(map(box, names))).success


def until_stage(cell, stage):
    return cell.until(lambda: next((s.box_id for s in cell.states if s.stage == stage), None))


def counts_at_the_end(cell):
    placed = cell.cell(lambda state: not state.pallets[0].waiting).boxes_placed
    status = cell.arm(lambda status: status["placed"] == str(placed))
    return {key: int(status[key]) for key in ("placed", "planned_ahead", "blended", "returned")}


def test_each_box_but_the_first_is_decided_and_planned_while_another_is_carried(cell):
    expected, given = cell.heard("next_placement"), cell.heard("placements")
    send(cell, "a", "b", "c")
    until_stage(cell, "locate")
    assert counts_at_the_end(cell) == {"placed": 3, "planned_ahead": 2, "blended": 2, "returned": 0}
    foretold = [(each.box.id, each.sequence, each.pose.pose) for each in expected if each.box.id]
    assert foretold == [(each.box.id, each.sequence, each.pose.pose) for each in given[1:]]
    assert expected[-1].box.id == ""
    figures = {pair.key: pair.value for pair in cell.diagnostics().values}
    assert (figures["decided"], figures["decided_ahead"]) == ("3", "2")
    stages = [each.stage for each in cell.states if each.box_id == given[1].box.id]
    assert list(dict.fromkeys(stages)) == [stage.value for stage in Stage]


def test_the_arm_goes_to_no_box_that_moves(cell):
    before = counts_at_the_end(cell)
    send(cell, "d", "e")
    (second,) = {"d", "e"} - {until_stage(cell, "lift")}
    report(cell, second)
    until_stage(cell, "locate")
    for _ in range(2):
        assert cell.arm(lambda status: status["message"] == "idle")
    assert second not in [each.box_id for each in cell.states]

    cell.states.clear()
    report(cell, second, 0.5)
    until_stage(cell, "approach")
    report(cell, second, float("nan"))
    cell.arm(lambda status: int(status["returned"]) > before["returned"])
    assert "grip" not in [each.stage for each in cell.states]

    report(cell, second, 0.6)
    after = counts_at_the_end(cell)
    assert (after["placed"], after["blended"]) == (before["placed"] + 2, before["blended"])
    log = cell.arm_node.log.read_text()
    assert "the box has moved" in log
    assert "is not finite" in log


def test_a_box_that_has_moved_up_is_planned_again_before_its_turn(cell):
    before = counts_at_the_end(cell)
    send(cell, "f", "g")
    (second,) = {"f", "g"} - {until_stage(cell, "lift")}
    report(cell, second)
    report(cell, second, 5.0)
    until_stage(cell, "locate")
    assert counts_at_the_end(cell)["blended"] == before["blended"] + 1
