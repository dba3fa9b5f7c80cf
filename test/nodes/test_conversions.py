import math
from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest
from geometry_msgs.msg import Point, Pose, Quaternion, Vector3
from ros_client import xyz
from std_msgs.msg import Header
from transforms3d.euler import euler2quat
from transforms3d.quaternions import quat2mat

from palletizer_ros import msg, srv
from palletizer_ros.cell.answers import Cause, Outcome, Result
from palletizer_ros.cell.picking.supervisor import Trouble
from palletizer_ros.model import Box, InputError, Placement
from palletizer_ros.nodes import conversions

BOX = Box(id="a", length=401, width=300, height=200, weight=2.5, max_load=0, sku="tea")


def test_the_cell_and_the_services_use_the_same_numbers():
    for names, message in (
        (Outcome, srv.ConfirmPlacement.Request),
        (Result, srv.PlaceBox.Response),
        (Cause, msg.Rejection),
    ):
        assert [getattr(message, each.name) for each in names] == list(names)
    assert [getattr(msg.Alarm, each.name) for each in Trouble] == [each.value for each in Trouble]


@pytest.mark.parametrize(
    "rules", [{}, {"stack_class": 0, "stop": 0}, {"upright_edges": "lw", "order_id": "A"}]
)
def test_a_box_keeps_its_rules_through_a_message(rules):
    box = replace(BOX, **rules)
    assert conversions.box_from(conversions.box_message(box)) == box


def test_a_message_sets_no_rule_by_default_and_its_edges_overrule_may_tip():
    size = Vector3(x=0.2, y=0.3, z=0.2)
    plain = conversions.box_from(msg.Box(id="a", size=size))
    assert (plain.stack_class, plain.stop, plain.upright) == (None, None, True)
    box = conversions.box_from(msg.Box(id="a", size=size, upright_edges="l"))
    # Length and height are alike, so only the pose shows which points up.
    placement = Placement(box=box, position=(0, 0, 0), size=(200, 300, 200))
    turn = conversions.placement_message(placement, Header(), lift=0).pose.pose.orientation
    assert abs(quat2mat([turn.w, *xyz(turn)])[2, 0]) == pytest.approx(1)


@pytest.mark.parametrize(("metres", "whole"), [(0.3, 300), (np.float32(0.3), 300), (0.3001, 301)])
def test_a_box_is_rounded_up_but_not_by_float_noise(metres, whole):
    box = conversions.box_from(msg.Box(id="a", size=Vector3(x=float(metres), y=0.1, z=0.1)))
    assert (box.length, box.max_load, box.upright) == (whole, None, True)


@pytest.mark.parametrize("size", list(permutations(BOX.size)))
def test_a_placement_turns_the_box_into_its_size_and_comes_back(size):
    placement = Placement(box=BOX, position=(10, 20, 30), size=size, grip_offset=(7, -9))
    message = conversions.placement_message(placement, Header(frame_id="pallet"), lift=50)
    turn = message.pose.pose.orientation
    assert np.abs(quat2mat([turn.w, *xyz(turn)]) @ BOX.size) == pytest.approx(size)
    assert conversions.placement_from(message) == placement
    message.size = Vector3()
    assert conversions.placement_from(message) == placement


@pytest.mark.parametrize(("yaw", "size"), [(2, (401, 300)), (-178, (401, 300)), (92, (300, 401))])
def test_a_measured_pose_is_the_nearest_square_one_and_a_skew(yaw, size):
    w, x, y, z = euler2quat(0, 0, math.radians(yaw))
    pose = Pose(position=Point(x=0.5), orientation=Quaternion(w=w, x=x, y=y, z=z))
    measured = conversions.measurement_from(BOX, pose)
    assert (measured.size[:2], measured.centre[0]) == (size, 500)
    assert math.degrees(measured.skew) == pytest.approx(2)


@pytest.mark.parametrize(
    ("pose", "cause"),
    [
        (Pose(orientation=Quaternion(w=0.0)), "unit quaternion"),
        (Pose(position=Point(y=math.nan)), "position.y"),
        (Pose(position=Point(x=200.0, y=150.0)), "millimetres"),
    ],
)
def test_bad_poses_are_refused(pose, cause):
    with pytest.raises(InputError, match=cause):
        conversions.measurement_from(BOX, pose)
