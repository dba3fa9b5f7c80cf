"""Shapes and timings, held against forward kinematics that share nothing with them."""

import math
from pathlib import Path

import numpy as np
import pytest
import xacro
from scipy.interpolate import BPoly, CubicHermiteSpline
from scipy.spatial.transform import Rotation

from palletizer_ros.nodes.arm.moveit.paths.chain import Chain
from palletizer_ros.nodes.arm.moveit.paths.cuboids import Cuboid, least_heights
from palletizer_ros.nodes.arm.moveit.paths.hop import Room, hop, straight, ways
from palletizer_ros.nodes.arm.moveit.paths.timing import Ending, Limits, timed
from palletizer_ros.nodes.arm.moveit.paths.urdf import read_joints

GROUP = ["shoulder_pan", "shoulder_lift", "elbow", "wrist_pitch", "wrist_roll", "wrist_yaw"]
READY = np.array([3.0, -1.1, 1.95, -0.85, 0, 0])
SPEEDS, ACCELERATIONS = np.array([2.0, 2, 2, 3, 3, 4]), np.array([4.0, 4, 5, 8, 8, 10])
ROOM = Room(at_the_ends=0.04, on_the_way=0.1)

# A lift, a parallelogram whose second joint mimics its first, and a base that is not the root.
LINKAGE = """<robot name="linkage">
<joint name="aside" type="fixed"><parent link="root"/><child link="base"/>
  <origin xyz="1 0 0" rpy="0 0 1.5707963267948966"/></joint>
<joint name="lift" type="prismatic"><parent link="root"/><child link="a"/>
  <axis xyz="0 0 2"/><limit lower="0" upper="1" velocity="0.5"/>
  <safety_controller soft_upper_limit="0.9"/></joint>
<joint name="arm" type="continuous"><parent link="a"/><child link="b"/><axis xyz="0 1 0"/></joint>
<joint name="level" type="continuous"><parent link="b"/><child link="tool"/>
  <origin xyz="2 0 0"/><axis xyz="0 1 0"/><mimic joint="arm" multiplier="-1"/></joint>
</robot>"""


@pytest.fixture(scope="module")
def chain():
    urdf = xacro.process_file(str(Path(__file__).parents[4] / "urdf" / "arm.urdf.xacro")).toxml()
    return Chain(read_joints(urdf), base="base_link", tool="tool0", group=GROUP, others={})


def pose(x, y, z, yaw=0.0, roll=0.0):
    matrix = np.eye(4)
    matrix[:3, :3] = Rotation.from_euler("xz", [roll, yaw]).as_matrix()
    matrix[:3, 3] = x, y, z
    return matrix


def tool(x, y, z, yaw=0.0):
    return pose(x, y, z, yaw, roll=math.pi)


def by_hand(path):
    """Where the shipped arm's level tool is, and its yaw."""
    pan, lift, elbow, *_, yaw = path.T
    radius = 1.3 * (np.cos(lift) + np.cos(lift + elbow))
    z = 1.7 - 1.3 * (np.sin(lift) + np.sin(lift + elbow)) - 0.45
    return np.transpose([radius * np.cos(pan), radius * np.sin(pan), z]), pan + yaw


def carry(start, end, obstacles, size=(0.4, 0.3, 0.2)):
    load = [Cuboid("box", size, pose(0, 0, size[2] / 2))]
    return hop(start, end, ways(start, end)[0][0], load=load, obstacles=obstacles, room=ROOM)


@pytest.mark.parametrize("seed", range(12))
def test_a_timed_hop_keeps_every_limit_and_uses_one(chain, seed):
    random = np.random.default_rng(seed)
    start = chain.poses(READY[None])[0]
    end = tool(*random.uniform((-0.6, 1.0, 0.3, -3), (0.6, 1.7, 1.9, 3)))
    most, share = random.choice([0.5, 2, 5]), random.choice([0.2, 1])
    poses = carry(start, end, [Cuboid("wall", (3, 0.1, 1.3), pose(-1.5, 0.6, 0.65))]).poses
    path = chain.follow(poses, READY)
    limits = Limits(share * SPEEDS, share * ACCELERATIONS, most)
    spline, _ = timed(path, poses[:, :3, 3], limits, Ending(0.02, 0.15))

    states = np.stack([spline.at(spline.times, order) for order in range(3)], axis=1)
    cubic = CubicHermiteSpline(spline.times, states[:, 0], states[:, 1])
    times, step = np.linspace(0, spline.times[-1], 3000, retstep=True)
    quintic = BPoly.from_derivatives(spline.times[:20], states[:20, :, 0])
    early = times[times < spline.times[19]]
    assert quintic(early) == pytest.approx(cubic(early)[:, 0], abs=1e-9)

    points, yaws = by_hand(cubic(times))
    assert points[[0, -1]] == pytest.approx(np.array([start[:3, 3], end[:3, 3]]), abs=1e-6)
    assert (math.cos(yaws[-1]), math.sin(yaws[-1])) == pytest.approx(tuple(end[:2, 0]), abs=1e-6)
    used = [
        np.max(np.abs(cubic(times, 1)) / limits.speeds),
        np.max(np.abs(cubic(times, 2)) / limits.accelerations),
        np.linalg.norm(np.diff(points, 2, axis=0), axis=1).max() / step**2 / most,
    ]
    assert 0.95 < max(used) <= 1 + 1e-9
    speeds = np.linalg.norm(np.diff(points, axis=0), axis=1) / step
    left = np.linalg.norm(points[1:] - points[-1], axis=1)
    assert speeds[left < 0.02].max() < 0.151
    under_way = (left > 0.02) & (np.linalg.norm(points[1:] - points[0], axis=1) > 0.02)
    assert speeds[under_way].min() > 0.03, "it stopped on the way"


def test_a_hop_rises_only_for_what_is_under_it():
    start, end = tool(-1.4, 0, 0.95), tool(0, 1.4, 0.35)
    on_the_way = Cuboid("on the way", (0.2, 0.2, 1.2), pose(-1, 1, 0.6))
    aside = Cuboid("aside", (0.2, 0.2, 1.8), pose(0.6, 1.4, 0.9))
    assert carry(start, end, [aside]).poses[:, 2, 3].max() == pytest.approx(0.95 + 0.1)
    poses = carry(start, end, [aside, on_the_way]).poses
    assert poses[:, 2, 3].max() == pytest.approx(1.2 + 0.1 + 0.2, abs=1e-3)
    over = np.linalg.norm(poses[:, :2, 3] - (-1, 1), axis=1) < 0.1 + 0.15
    assert poses[over, 2, 3].min() > 1.499


def test_a_hop_is_straight_beside_a_neighbour_at_either_end():
    start, end = tool(-1.4, 0, 0.95), tool(0, 1.4, 0.35)
    neighbours = [
        Cuboid("waiting", (0.4, 0.3, 0.5), pose(-1.8, 0, 1.0)),
        Cuboid("stacked", (0.4, 0.3, 0.9), pose(0.41, 1.4, 0.45)),
    ]
    shape = carry(start, end, neighbours)
    for index, column, top in ((shape.risen, start, 1.25), (shape.arrived, end, 0.9)):
        astray = np.linalg.norm((shape.poses - column)[:, :2, 3], axis=1)
        assert astray[index] < 1e-9
        assert shape.poses[(astray > 1e-9) & (astray < 0.3), 2, 3].min() - 0.2 > top + 0.039


def test_a_hop_from_a_pose_to_itself_or_a_leaning_one_ends_there(chain):
    start = chain.poses(READY[None])[0]
    for end in (start, start @ pose(0.1, 0, 0, yaw=2, roll=0.09)):
        poses = carry(start, end, []).poses
        path = chain.follow(poses, READY)
        assert chain.poses(path[-1:])[0] == pytest.approx(end, abs=1e-6)
        assert 0.2 < timed(path, poses[:, :3, 3], Limits(SPEEDS, ACCELERATIONS))[0].times[-1] < 2


def test_a_wide_swing_has_a_second_way_round():
    assert len(ways(tool(1, 0, 0), tool(0, 1, 0))) == 1
    first, second = ways(tool(1, 0, 0), tool(-1, 0.1, 0))
    assert first[0].swing - second[0].swing == pytest.approx(math.tau)
    assert abs(first[0].twist - first[1].twist) == pytest.approx(math.tau)


def test_a_path_ends_where_the_reach_does(chain):
    poses = straight(chain.poses(READY[None])[0], 5.0)
    path = chain.follow(poses, READY)
    assert by_hand(path)[0] == pytest.approx(poses[: len(path), :3, 3], abs=1e-4)
    x, y, z = poses[len(path), :3, 3]
    assert math.hypot(x, y, z + 0.45 - 1.7) == pytest.approx(2.6, abs=0.05)


def test_a_turned_cuboid_is_passed_by_its_own_outline():
    slanted = Cuboid("slanted", (2.0, 0.1, 1.0), pose(0, 0, 0.5, yaw=math.pi / 4))
    plate = [Cuboid("plate", (0.2, 0.2, 0.0), np.eye(4))]
    poses = np.array([tool(0.5, 0.5, 0), tool(0.5, -0.5, 0)])
    assert list(least_heights(poses, plate, [slanted], np.full(2, 0.1))) == [1.1, -math.inf]


def test_sliding_and_mimicking_joints_and_those_outside_the_group():
    joints = read_joints(LINKAGE)
    assert (joints[1].lower, joints[1].upper, joints[1].speed) == (0, 0.9, 0.5)
    assert joints[2].upper == math.inf
    both = Chain(joints, base="base", tool="tool", group=["arm", "lift"], others={})
    one = Chain(joints, base="base", tool="tool", group=["arm"], others={"lift": 0.3})
    expected = pose(0, 1 - 2 * math.cos(0.5), 0.3 - 2 * math.sin(0.5), yaw=-math.pi / 2)
    assert both.poses(np.array([[0.5, 0.3]]))[0] == pytest.approx(expected)
    assert one.poses(np.array([[0.5]]))[0] == pytest.approx(expected)
    path = np.linspace([0.5, 0.3], [0.9, 0.7], 30)
    assert both.follow(both.poses(path), path[0]) == pytest.approx(path, abs=1e-5)
