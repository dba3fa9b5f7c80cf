"""The whole cell, headless, under the real `ros2 launch`, MoveIt and Gazebo."""

import numpy as np
import pytest
from launched_cell import matrix
from ros_client import xyz
from simulated_cell import miss

from palletizer_ros.nodes.arm import layout
from palletizer_ros.nodes.gazebo.descriptions import model_name


def test_loose_mixed_boxes_rest_on_their_targets_and_a_drop_is_survived(cell, capsys):
    cell.start(order="random", seed=7, count=13)
    cell.until_stacked("box-2")
    cell.until_stage("carry")
    assert cell.drop().message == "dropped box-3"
    for number in range(4, 14):
        state = cell.until_stacked(f"box-{number}")
    cell.until_logged("No more boxes")

    stacked = [placement.box.id for placement in state.placements]
    assert stacked == [f"box-{number}" for number in range(1, 14) if number != 3]
    assert not state.waiting
    assert len({xyz(placement.box.size) for placement in state.placements}) >= 5

    poses = cell.poses("dynamic_pose/info")
    assert set(poses) == set(map(model_name, stacked))
    distances, angles = zip(
        *(miss(poses[model_name(box_id)], cell.target(box_id)) for box_id in stacked), strict=True
    )
    bases = [
        poses[model_name(each.box.id)][2, 3] - each.box.size.z / 2 - layout.DECK_THICKNESS
        for each in state.placements
    ]
    upper = sum(base > 0.1 for base in bases)
    with capsys.disabled():
        print(
            f"\n{len(stacked)} loose boxes, {upper} of them on others:"
            f" at most {max(distances):.1f} mm and {max(angles):.2f} deg off target"
        )
    assert max(distances) < 10
    assert max(angles) < 2
    assert upper >= 3

    seen = cell.pallet @ matrix(cell.locate("box-13").pose.pose)
    assert miss(seen, poses[model_name("box-13")])[0] < 1
    assert not cell.locate("box-3").found
    assert cell.arm()["lost"] == "1"
    cell.end()


def test_a_full_pallet_is_changed_and_unfit_boxes_are_passed_over(cell, tmp_path):
    order = tmp_path / "order.csv"
    order.write_text(
        "id,length,width,height,weight\n"
        "first/1,400,300,200,5\n"
        "too wide,2000,2000,100,5\n"
        "too tall,400,300,700,5\n"
        "second,300,400,200,\n"
        "third,400,300,200,5\n"
    )
    cell.start(order=order, pallet="500x400x450", freeze="true")
    before = cell.until_stacked("second")
    assert [placement.box.id for placement in before.placements] == ["first/1", "second"]
    after = cell.until_stacked("third")
    assert after.pallet_id != before.pallet_id
    assert len(after.placements) == 1
    cell.until_logged("No more boxes")

    poses = cell.poses()
    assert set(poses) == {model_name("third")}
    assert miss(poses[model_name("third")], cell.target("third"))[0] < 10
    assert not cell.poses("dynamic_pose/info")

    assert cell.call("remove_box", box_id="third").success
    cell.until_logged("Cleared away third")
    assert not cell.poses()
    output = cell.end()
    assert "Skipped too wide: the conveyor" in output
    assert "Cleared away too tall" in output
    assert "Taking away a full pallet. 2 boxes" in output


def test_a_box_rides_to_the_station_and_is_not_gripped_from_afar(cell, tmp_path):
    idle = tmp_path / "idle.yaml"
    idle.write_text("/**: {ros__parameters: {auto_start: false, pallet: {length: 1.0}}}")
    cell.start(order="random", count=1, params_file=idle)
    (box,) = cell.state(lambda state: state.waiting).waiting

    assert cell.state().size.x == 1.0
    assert cell.poses(prefix="deck")["deck"][:2, 3] == pytest.approx([0.5, 0.4])

    (pose,) = cell.poses().values()
    assert box.pose.header.frame_id == "world"
    assert miss(matrix(box.pose.pose), pose)[0] < 1
    base = pose[:3, 3] - np.array([0, 0, box.size.z / 2])
    assert base[:2] == pytest.approx(layout.PICK_STATION[:2], abs=0.04)
    assert base[2] == pytest.approx(layout.PICK_STATION[2], abs=0.001)

    answer = cell.suck(True)
    assert (answer.success, answer.message) == (False, "the gripper touches no box")
    assert not cell.drop().success
    assert cell.locate(box.id).reason == "it lies beside the pallet"
    cell.end()
