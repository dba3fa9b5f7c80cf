"""How high and how fast the arm goes."""

import numpy as np
import pytest
from commanded import gap
from geometry_msgs.msg import Point
from launched_cell import block, matrix, transform
from ros_client import Confirm, box, xyz

from palletizer_ros import msg

ARM = {"speed": 1.0, "holding_force": 300.0}


def on_the_belt(name, x, size):
    resting = box(name, *size)
    resting.pose.header.frame_id = "world"
    resting.pose.pose.position = Point(x=x, y=-0.3, z=0.75 + size[2] / 2)
    return resting


def heights(cell, carry):
    return np.array([cell.tool(state)[2, 3] for state in carry])


def test_a_box_is_lifted_no_higher_than_its_own_way_needs(idle_cell):
    cell = idle_cell
    # The planner has room only at the conveyor's end of the deck, away from the tower.
    tower = block("tower", (0.9, 0, 0), (0.3, 0.8, 1.3))
    wall = block("wall", (0.5, 0, 0), (0.4, 0.8, 0.2))
    tower.box.max_load = wall.box.max_load = 0.0
    assert cell.call("change_pallet", placements=[tower, wall]).success
    cell.publish(box("low", 0.3, 0.3, 0.2))
    cell.until_stacked("low")
    assert 0.75 + 0.2 + 0.04 < heights(cell, cell.carries[0]).max() < 0.75 + 0.2 + 0.105


def test_a_heavy_box_is_carried_within_the_holding_force(idle_cell, commanded):
    cell = idle_cell
    cell.publish(box("heavy", mass=25.0))
    (placement,) = cell.until_stacked("heavy").placements
    (carry,) = cell.carries
    held = np.linalg.inv(cell.tool(carry[-1])) @ cell.pallet @ matrix(placement.pose.pose)
    _, _, accelerations = commanded.follow(commanded.during(carry), held)
    assert 290 < 25 * (9.81 + accelerations.max()) <= 300

    poses, speeds, _ = commanded.follow(commanded.motions()[0])
    near_the_box = np.linalg.norm((poses - cell.tool(carry[0]))[:, :3, 3], axis=1) < 0.02
    assert 0.1 < speeds[near_the_box].max() < 0.151


def test_a_box_that_the_gripper_cannot_lift_is_not_touched(idle_cell):
    cell = idle_cell
    cell.publish(box("leaden", mass=31.0))
    assert "300 N cannot lift 31 kg" in cell.arm(lambda status: status["error"])["message"]
    assert cell.carry is None and not cell.carries
    assert cell.recover("leaden", Confirm.LOST).success


def test_a_box_is_lifted_over_one_that_may_wait_behind_it(idle_cell):
    cell = idle_cell
    assert cell.call("add_boxes", boxes=[box("ahead", z=0.1), box("behind", z=0.5)]).success
    cell.until_stacked("behind")
    poses = np.array([cell.tool(state) for state in cell.carries[0]])
    straight = np.linalg.norm((poses - poses[0])[:, :2, 3], axis=1) < 0.001
    assert poses[straight, 2, 3].max() - 0.1 > 0.75 + 0.5


def test_a_box_is_picked_from_between_taller_ones(idle_cell):
    cell = idle_cell
    chosen = on_the_belt("chosen", -1.6, (0.4, 0.3, 0.15))
    others = [on_the_belt(name, x, (0.3, 0.5, 0.45)) for name, x in (("p", -1.24), ("q", -1.96))]
    poses = cell.node.create_publisher(msg.Box, "box_poses", 10)
    cell.until(poses.get_subscription_count)
    for each in (chosen, *others):
        poses.publish(each)
    cell.publish(box("chosen", *xyz(chosen.size)))
    cell.until_stage("approach")
    assert {"palletizer:waiting:p", "palletizer:waiting:q"} <= cell.scene()[0]
    (placement,) = cell.until_stacked("chosen").placements
    placement.box = chosen
    (carry,) = cell.carries
    cell.assert_on_target(carry, placement)

    held = np.linalg.inv(cell.tool(carry[0])) @ transform(xyz(chosen.pose.pose.position))
    for other in others:
        beside = (matrix(other.pose.pose), xyz(other.size))
        gaps = [gap(cell.tool(state) @ held, xyz(chosen.size), *beside) for state in carry]
        assert min(gaps) == pytest.approx(0.01, abs=0.0005)
        poses.publish(box(other.id))  # it leaves
