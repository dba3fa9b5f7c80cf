"""The world, the robot and a box, as Debian's own SDF and URDF tools read them."""

import os
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from palletizer_ros.model import Box, Pallet
from palletizer_ros.nodes.arm import layout
from palletizer_ros.nodes.gazebo import descriptions, robot

ROOT = Path(__file__).parents[3]
WORLDS = ROOT / "worlds"
BOX = Box(id="a::b/<c> $(é)", length=400, width=300, height=200, weight=6)
PALLET = Pallet.parse("gma")
FLOOR = layout.simulated(2, PALLET)


def tool(*command):
    if not shutil.which(command[0]):
        assert not os.environ.get("CI"), f"CI must install {command[0]}"
        pytest.skip(f"{command[0]} is not installed")
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout + done.stderr
    return done


def sdf_tool(*arguments):
    done = tool("gz" if shutil.which("gz") else "ign", "sdf", *arguments)
    # Debian's `ign` always complains that it lacks a library for backtraces.
    assert [line for line in done.stderr.splitlines() if "backtrace" not in line] == []
    return done.stdout


def numbers(element, path):
    return [float(word) for word in element.findtext(path).split()]


@pytest.fixture(scope="module")
def world(tmp_path_factory):
    urdf = descriptions.robot_urdf(WORLDS, ROOT / "config/moveit/controllers.yaml", "left")
    folder = tmp_path_factory.mktemp("world")
    return descriptions.write_world(WORLDS, folder, PALLET, urdf, FLOOR)


def test_the_world_is_valid(world):
    assert sdf_tool("--check", world).strip() == "Valid."


def test_the_robot_is_valid(world):
    assert "root Link: world" in tool("check_urdf", world.with_name("arm.urdf")).stdout


def test_gazebo_keeps_the_gripper_and_every_driven_joint(world):
    urdf = world.with_name("arm.urdf")
    model = ElementTree.fromstring(sdf_tool("--print", urdf)).find("model")
    assert model.find(f"link[@name='{robot.GRIPPER_LINK}']") is not None
    driven = {joint.get("name") for joint in ElementTree.parse(urdf).findall("ros2_control/joint")}
    assert len(driven) == 6
    assert driven == {joint.get("name") for joint in model.findall("joint[@type='revolute']")}
    assert model.findtext("plugin/ros/namespace") == "/left"


def test_no_joint_can_reach_the_speed_limit_at_which_dart_lets_it_run_on(world):
    limits = ElementTree.parse(world.with_name("arm.urdf")).findall("joint/limit")
    assert [float(limit.get("velocity")) for limit in limits] == [1000] * 6


def test_the_arm_collides_as_cuboids_and_its_cups_give(world):
    urdf = ElementTree.parse(world.with_name("arm.urdf"))
    assert {shape.tag for shape in urdf.findall("link/collision/geometry/*")} == {"box"}
    solids = dict(robot.solids(descriptions.robot_urdf(WORLDS, Path(), "")))
    assert len(solids) == 7
    assert solids[robot.GRIPPER_LINK].high[2] == pytest.approx(-0.005)


@pytest.mark.parametrize(("station", "name"), enumerate(["pallet", "pallet_1"]))
def test_the_pallets_are_the_planners(world, station, name):
    pallet = ElementTree.parse(world).find(f"world/model[@name='{name}']")
    size = numbers(pallet, "link/collision/geometry/box/size")
    assert size == pytest.approx([1.219, 1.016, layout.DECK_THICKNESS])
    x, y, z, _, _, yaw = numbers(pallet, "pose")
    assert (x, y, z, yaw) == pytest.approx(FLOOR.stations[station])
    poses = (numbers(pallet, path)[:3] for path in ("link/pose", "link/collision/pose"))
    centre = list(map(sum, zip(*poses, strict=True)))
    assert centre == pytest.approx([size[0] / 2, size[1] / 2, -size[2] / 2])


def test_two_stations_mirror_each_other_across_the_belt():
    (near_x, near_y), (far_x, far_y) = map(FLOOR.base_seen_from, (0, 1))
    assert (near_x, near_y) == pytest.approx((-0.5, -0.6))
    assert (far_x - 1.219, far_y) == pytest.approx((0.5, -0.6))


def test_one_station_stands_as_in_the_mock_cell():
    floor = layout.simulated(1, PALLET)
    assert floor.stations == ((-0.6, 0.95, 0.144, 0),)
    assert floor.pick_station == (-1.4, -0.3, 0.75)
    assert floor.base_seen_from(0) == pytest.approx((0.6, -0.95))


def test_a_box_rides_on_its_own_patch_of_belt_and_on_no_other(world):
    def mask(model):
        return int(model.findtext("link/collision/surface/contact/collide_bitmask"))

    models = {model.get("name"): model for model in ElementTree.parse(world).iter("model")}
    patches = [models[descriptions.patch_name(n)] for n in range(descriptions.PATCHES)]
    for number, patch in enumerate(patches):
        sdf = descriptions.box_sdf(WORLDS, BOX, patch=number)
        box = mask(ElementTree.fromstring(sdf).find("model"))
        assert [other for other in patches if mask(other) & box] == [patch]
        assert box & mask(models["floor"])
        assert numbers(patch, "pose")[1:3] == pytest.approx(FLOOR.pick_station[1:])


def test_nothing_comes_from_the_internet(world):
    assert [Path(uri.text) for uri in ElementTree.parse(world).iter("uri")] == [
        world.with_name("arm.urdf")
    ]
    assert not list(ElementTree.parse(world.with_name("arm.urdf")).iter("mesh"))


@pytest.mark.parametrize("frozen", [False, True])
def test_a_box_is_valid_whatever_its_id(tmp_path, frozen):
    file = tmp_path / "box.sdf"
    file.write_text(descriptions.box_sdf(WORLDS, BOX, frozen=frozen))
    assert sdf_tool("--check", file).strip() == "Valid."
    assert ElementTree.parse(file).findtext("model/static") == str(frozen).lower()


def test_a_box_has_its_size_mass_and_inertia():
    link = ElementTree.fromstring(descriptions.box_sdf(WORLDS, BOX)).find("model/link")
    assert numbers(link, "collision/geometry/box/size") == [0.4, 0.3, 0.2]
    assert numbers(link, "inertial/mass") == [6]
    inertia = [numbers(link, f"inertial/inertia/{name}")[0] for name in ("ixx", "iyy", "izz")]
    assert inertia == pytest.approx([0.065, 0.1, 0.125])


def test_a_box_of_unknown_weight_has_a_mass():
    sdf = descriptions.box_sdf(WORLDS, Box(id="a", length=400, width=300, height=200))
    assert numbers(ElementTree.fromstring(sdf), "model/link/inertial/mass") == pytest.approx([3.6])


@settings(derandomize=True, max_examples=50)
@given(st.sets(st.text("_ /2f0é", min_size=1, max_size=4), min_size=10))
def test_no_two_boxes_share_a_name(ids):
    assert len({descriptions.model_name(box_id) for box_id in ids | {"/", "_2f_"}}) == len(
        ids | {"/", "_2f_"}
    )
