"""Obstacles, cancels and crashes, with the real `move_group`."""

import os
import signal

import numpy as np
import pytest
from commanded import gap
from launched_cell import matrix, transform
from ros_client import Confirm, box, xyz

ARM = {"speed": 0.5, "planning_time": 30.0}  # a search is timed by the wall clock


def test_a_blocked_placement_is_replaced_before_the_box_is_touched(idle_cell):
    cell = idle_cell
    cell.publish(box("first"))
    (first,) = cell.until_stacked("first").placements
    assert cell.call("change_pallet").success

    centre = cell.pallet[:3, 3] + xyz(first.pose.pose.position)
    cell.obstacle("toolbox", centre, [0.1, 0.1, 0.2])
    offers = cell.heard("placements")
    cell.publish(box("second"))
    (second,) = cell.until_stacked("second").placements

    tried = [xyz(offer.pose.pose.position) for offer in offers if offer.box.id == "second"]
    assert len(set(tried)) == len(tried) > 1
    assert int(cell.arm()["unreachable"]) == len(tried) - 1
    apart = np.abs(np.subtract(xyz(second.pose.pose.position), xyz(first.pose.pose.position)))
    assert apart[0] > second.size.x / 2 + 0.045 or apart[1] > second.size.y / 2 + 0.045
    assert len(cell.carries) == 2
    cell.assert_on_target(cell.carries[1], second)
    assert "toolbox" in cell.scene()[0]


@pytest.mark.parametrize(
    ("centre", "size", "names", "at_the_first_try"),
    [
        pytest.param((-1.6, 0.6, 0.6), (2.4, 0.05, 1.2), ["over"], "1", id="over a fence"),
        pytest.param(
            (-2.15, 0.6, 1.5), (1.7, 0.05, 3.0), ["round", "back"], "0", id="round a wall"
        ),
    ],
)
def test_the_box_is_carried_level(idle_cell, commanded, centre, size, names, at_the_first_try):
    cell = idle_cell
    cell.obstacle("barrier", centre, size)
    assert cell.call("add_boxes", boxes=[box(name) for name in names]).success
    while len(cell.carries) < len(names):  # a search is slow, so each attempt has its own wait
        seen = len(cell.stages)
        cell.until(lambda seen=seen: len(cell.stages) > seen or len(cell.carries) == len(names))
    placements = cell.until_stacked(names[-1]).placements
    barrier = (transform(centre), size)
    for carry, placement in zip(cell.carries, placements, strict=True):
        cell.assert_on_target(carry, placement)
        assert cell.lean(carry) < 6
        held = np.linalg.inv(cell.tool(carry[-1])) @ cell.pallet @ matrix(placement.pose.pose)
        poses, _, accelerations = commanded.follow(commanded.during(carry), held)
        assert min(gap(pose, xyz(placement.box.size), *barrier) for pose in poses) > -0.02
        assert accelerations.max() <= 5
    assert max(commanded.shares_of_the_limits()) < 0.5005
    tool, _, _ = commanded.follow([point for each in commanded.motions() for point in each])
    assert min(gap(pose, (0.1, 0.1, 0), *barrier) for pose in tool) > 0, "on the way to the box"
    status = cell.arm(lambda status: int(status["placed"]) == len(names))
    assert status["planned_first_try"] == at_the_first_try


def test_a_blocked_pick_returns_the_box_until_the_arm_gives_up(idle_cell):
    cell = idle_cell
    cell.obstacle("lid", np.add(cell.station[:3, 3], (0, 0, 0.3)), [0.8, 0.8, 0.05])
    cell.publish(box("covered"))
    status = cell.arm(lambda status: status["error"])
    assert (status["returned"], status["unreachable"], cell.carry) == ("3", "0", None)
    cell.obstacle("lid")
    assert cell.recover().success
    cell.until_stacked("covered")


def test_a_cancel_halts_the_arm_in_mid_air(idle_cell):
    cell = idle_cell
    cell.publish(box("halted"))
    cell.until_stage("carry")
    cell.until(lambda: cell.tool(cell.joints)[1, 3] > -0.25)
    cell.cancel_all()
    assert "box in hand" in cell.arm(lambda status: status["error"])["message"]
    halted = cell.tool(cell.joints)
    cell.wait(1)
    assert np.allclose(cell.tool(cell.joints), halted, atol=1e-4)
    target = cell.pallet[:3, 3] + xyz(cell.state().outstanding[0].pose.pose.position)
    assert np.linalg.norm(halted[:2, 3] - target[:2]) > 0.2
    assert cell.scene()[1] == {"palletizer:moving_box"}
    assert not cell.state().placements
    assert cell.recover("halted", Confirm.LOST).success


def test_the_arm_node_is_killed_before_during_and_after_a_carry(idle_cell):
    cell = idle_cell

    def kill_at(stage, name):
        cell.stages.clear()
        cell.publish(box(name))
        cell.until_stage(stage)
        os.kill(cell.pid("arm_node"), signal.SIGKILL)
        assert name not in [each.box.id for each in cell.state().placements]

    kill_at("retreat", "released")
    cell.until_stacked("released")
    cell.arm(lambda status: status["message"] == "idle")
    assert len(cell.carries) == 1
    assert cell.tool(cell.joints)[2, 3] > cell.tool(cell.carries[0][-1])[2, 3] + 0.09

    kill_at("approach", "untouched")
    cell.obstacle("palletizer:box:released")
    cell.until_stacked("untouched")
    cell.arm(lambda status: status["message"] == "idle")
    assert "palletizer:box:released" in cell.scene()[0]

    kill_at("carry", "held")
    assert "'held' in hand" in cell.arm(lambda status: status["error"])["message"]
    assert cell.carry is not None, "the gripper was opened in mid air"
    assert cell.recover("held", Confirm.RETURNED).success
    del cell.carries[2]  # the operator put that one back on the conveyor
    state = cell.until_stacked("held")

    assert [each.box.id for each in state.placements] == ["released", "untouched", "held"]
    for carry, placement in zip(cell.carries, state.placements, strict=True):
        cell.assert_on_target(carry, placement)
    assert cell.scene()[1] == set()
