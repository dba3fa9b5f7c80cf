import csv
import json
import os
import resource
import subprocess
import sys
from pathlib import Path

import pytest
from handmade import plan_of, put, tower

from palletizer_ros.checking import check_plan
from palletizer_ros.files import read_plan, write_plan
from palletizer_ros.model import Arm, InputError, Pallet, Plan, Rules

# As the first release wrote it. Never change this file: add another for a new version.
VERSION_1 = Path(__file__).parents[1] / "stored" / "plan-version-1.json"


def test_a_version_1_plan_still_opens():
    plan = read_plan(VERSION_1)
    assert plan.pallet == Pallet(length=1200, width=1000, height=1500, max_weight=700, weight=20)
    assert plan.rules == Rules(
        min_support=0.8,
        contact_tolerance=3,
        max_overhang=0.25,
        cog_zone=0.6,
        gap=10,
        tipping=True,
        max_acceleration=0.5,
    )
    shoulder = {"shoulder_x": -300, "shoulder_y": 500, "shoulder_z": 700}
    assert plan.arm == Arm(
        gripper_length=300, gripper_width=200, start_corner="max-x-max-y", reach=1700, **shoulder
    )
    (first, second), (lying,) = (stack.placements for stack in plan.stacks)
    assert first == put(
        "a", (400, 300, 0), (400, 300, 200), 6.5, max_load=80, sku="tea", upright=True
    )
    assert (second.box.id, second.grip_offset) == ("箱-2", (50, 0))
    assert (lying.box.size, lying.size) == ((300, 200, 500), (500, 300, 200))
    assert plan.stacks[1].pallet.width == 800
    assert [(left.box.length, left.reason[:6]) for left in plan.unplaced] == [(2500, "longer")]
    assert check_plan(plan) == []


@pytest.mark.parametrize(
    "plan", [read_plan(VERSION_1), Plan(pallet=Pallet(width=5), rules=Rules())]
)
def test_a_plan_comes_back_unchanged(tmp_path, plan):
    write_plan(plan, tmp_path / "plan.json")
    assert read_plan(tmp_path / "plan.json") == plan


def test_every_key_of_version_1_is_still_written(tmp_path):
    def within(old, new):
        if isinstance(old, dict):
            return all(key in new and within(value, new[key]) for key, value in old.items())
        return (
            len(old) == len(new) and all(map(within, old, new))
            if isinstance(old, list)
            else old == new
        )

    write_plan(read_plan(VERSION_1), tmp_path / "plan.json")
    assert within(*(json.loads(path.read_bytes()) for path in (VERSION_1, tmp_path / "plan.json")))


def test_a_plan_of_positions_alone_opens(tmp_path):
    step = {"box": "a", "position_mm": [0, 0, 0], "size_mm": [400, 300, 200]}
    pallets = [{"size_mm": [1200, 800, 1800], "placements": [step]}]
    document = {"format": "palletizer-plan", "version": 1, "pallets": pallets}
    (tmp_path / "plan.json").write_text(json.dumps(document))
    assert read_plan(tmp_path / "plan.json") == plan_of(put("a", (0, 0, 0), (400, 300, 200), 0))


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"version": 1', '"version": 2', "is version 2; this release reads version 1"),
        ('"palletizer-plan"', '"other"', "not a plan"),
        ('"gap"', '"gaps"', "rules: this release does not know 'gaps'"),
        ('"gap": 10', '"gap": -1', "rules: gap must be from 0"),
        ("[810, 300, 0]", "[810, NaN, 0]", "pallet 1: placement 2: position must be a finite"),
        ("[810, 300, 0]", '"here"', '"position_mm" must be a list'),
        ("[500, 300, 200]", "[500, 300, 201]", "pallet 2: placement 1: size (500, 300, 201) is no"),
        ('"box": "pole"', '"box": "rod"', "no entry for 'rod'"),
        ('"box": "pole"', '"box": "a"', "used more than once: 'a'"),
        ('"pallets"', '"stacks"', '"pallets" is missing'),
        ('"weight_kg": 6.5', '"weight_kg": "6.5"', "box 'a': weight must be a number"),
        ('"boxes": {', '"boxes": ', "is not valid JSON"),
    ],
)
def test_a_damaged_plan_is_refused_with_the_place(tmp_path, old, new, cause):
    (tmp_path / "plan.json").write_bytes(VERSION_1.read_bytes().replace(old.encode(), new.encode()))
    with pytest.raises(InputError) as caught:
        read_plan(tmp_path / "plan.json")
    assert cause in str(caught.value)


def pick_list(plan, folder):
    write_plan(plan, folder / "list.csv")
    with (folder / "list.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


def test_the_pick_list_has_every_box_in_order(tmp_path):
    assert [",".join(row) for row in pick_list(read_plan(VERSION_1), tmp_path)] == [
        "pallet,step,id,sku,x_mm,y_mm,z_mm,length_mm,width_mm,height_mm,weight_kg,max_load_kg,reason",
        "1,1,a,tea,400,300,0,400,300,200,6.5,80.0,",
        "1,2,箱-2,,810,300,0,200,150,100,1.25,,",
        "2,1,c,,300,300,0,500,300,200,4.0,,",
        ",,pole,,,,,2500,100,100,3.0,,longer than the pallet in every allowed orientation",
    ]


@pytest.mark.parametrize(
    ("name", "cell"),
    [
        ("=1+1", "'=1+1"),
        ("+1", "'+1"),
        ("-1", "'-1"),
        ("@SUM(A1)", "'@SUM(A1)"),
        (" =1", "' =1"),
        ("a;=1", "a;'=1"),
        ('a-1, "b"', 'a-1, "b"'),
    ],
)
def test_names_are_not_formulas_in_a_spreadsheet(tmp_path, name, cell):
    plan = plan_of(put(name, (0, 0, 0), (400, 300, 200), sku=name))
    assert pick_list(plan, tmp_path)[1][2:4] == [cell, cell]


def test_a_write_that_fails_half_way_leaves_the_old_file(tmp_path):
    path = tmp_path / "plan.json"
    path.write_text("the old plan")
    code = f"from palletizer_ros.files import *; write_plan(read_plan('{VERSION_1}'), '{path}')"
    run = subprocess.run(
        [sys.executable, "-B", "-c", code],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (200, 200)),
        capture_output=True,
        text=True,
    )
    assert "plan.json: cannot be written: File too large" in run.stderr
    assert path.read_text() == "the old plan"
    assert os.listdir(tmp_path) == ["plan.json"]


def test_writing_keeps_a_link_and_permissions(tmp_path):
    real, link = tmp_path / "real.json", tmp_path / "link.json"
    real.touch(0o600)
    link.symlink_to(real)
    write_plan(plan_of(*tower(1)), link)
    assert link.is_symlink()
    assert real.stat().st_mode & 0o777 == 0o600
    assert read_plan(real) == plan_of(*tower(1))


@pytest.mark.parametrize(
    ("name", "cause"), [("plan.pdf", "must end in one of"), ("no/plan.json", "No such file")]
)
def test_a_bad_name_is_refused(tmp_path, name, cause):
    with pytest.raises(InputError, match=cause):
        write_plan(plan_of(), tmp_path / name)
