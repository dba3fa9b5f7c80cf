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
from palletizer_ros.nodes.gazebo import descriptions

ROOT = Path(__file__).parents[3]
WORLDS = ROOT / "worlds"
BOX = Box(id="a::b/<c> $(é)", length=400, width=300, height=200, weight=6)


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
    return descriptions.write_world(WORLDS, folder, Pallet.parse("gma"), urdf)


def test_the_world_is_valid(world):
    assert sdf_tool("--check", world).strip() == "Valid."


def test_the_robot_is_valid(world):
    assert "root Link: world" in tool("check_urdf", world.with_name("arm.urdf")).stdout


def test_gazebo_keeps_the_gripper_and_every_driven_joint(world):
    urdf = world.with_name("arm.urdf")
    model = ElementTree.fromstring(sdf_tool("--print", urdf)).find("model")
    assert model.find(f"link[@name='{descriptions.GRIPPER_LINK}']") is not None
    driven = {joint.get("name") for joint in ElementTree.parse(urdf).findall("ros2_control/joint")}
    assert len(driven) == 6
    assert driven == {joint.get("name") for joint in model.findall("joint[@type='revolute']")}
    assert model.findtext("plugin/ros/namespace") == "/left"


def test_no_joint_can_reach_the_speed_limit_at_which_dart_lets_it_run_on(world):
    limits = ElementTree.parse(world.with_name("arm.urdf")).findall("joint/limit")
    assert [float(limit.get("velocity")) for limit in limits] == [1000] * 6


def test_the_pallet_is_the_planners(world):
    pallet = ElementTree.parse(world).find("world/model[@name='pallet']")
    size = numbers(pallet, "link/collision/geometry/box/size")
    assert size == pytest.approx([1.219, 1.016, layout.DECK_THICKNESS])
    poses = (numbers(pallet, path)[:3] for path in ("pose", "link/pose", "link/collision/pose"))
    x, y, z = map(sum, zip(*poses, strict=True))
    corner = (x - size[0] / 2, y - size[1] / 2, z + size[2] / 2)
    assert corner == pytest.approx(layout.PALLET_ORIGIN)


def test_the_conveyor_stops_at_the_planning_scenes_pick_station(world):
    conveyor = ElementTree.parse(world).find("world/model[@name='conveyor']")
    x, y, z = map(
        sum, zip(*(numbers(conveyor, at)[:3] for at in ("pose", "link/pose")), strict=True)
    )
    thickness = numbers(conveyor, "link/collision/geometry/box/size")[2]
    assert (x + descriptions.TRAVEL, y, z + thickness / 2) == pytest.approx(layout.PICK_STATION)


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
