import sys
from pathlib import Path

import pytest
from handmade import plan_of, put, tower

from palletizer_ros.files import read_plan, write_plan
from palletizer_ros.model import Box, Rules, Unplaced


def test_a_sound_plan_and_what_it_stands(palletize):
    write_plan(plan_of(*tower(4)), "plan.json")
    assert palletize("check plan.json") == (
        0,
        "Pallet 1: 4 boxes, no broken rule, stands 1.47 m/s² sideways\n"
        "plan.json: 1 pallet, no broken rule\n",
        "",
    )


def test_the_plans_own_rules_hold_until_a_flag_replaces_one(palletize):
    write_plan(plan_of(*tower(4), rules=Rules(max_acceleration=2)), "plan.json")
    run = palletize("check plan.json --pallet 1200x800x1000")
    assert run.status == 1
    assert "t2 topples, or tips the boxes beneath it, at 2 m/s²" in run.out
    assert "t3 reaches 200 mm outside the pallet's space along z (bounds)" in run.out
    assert palletize("check plan.json --max-acceleration 1").status == 0


def test_another_tools_table(palletize):
    Path("other.csv").write_text(
        "Name;Bin;X;Y;Z;dx;dy;dz;Mass\n"
        "top;A;40;30;20,04;40;30;20;5\n"
        "base;A;40;30;0;40;30;20,04;5\n"
        "alone;B;40;30;0;40;30;20;5\n"
    )
    run = palletize("check other.csv --length-unit cm")
    assert run.status == 1
    assert "top-1 floats 200 mm" in run.out
    assert "Pallet 2: 1 box, no broken rule" in run.out
    assert palletize("check other.csv --length-unit cm --lowest-first").status == 0


def test_a_pick_list_opens_as_the_plan_that_it_came_from(palletize):
    left = Unplaced(box=Box(id="pole", length=2500, width=90, height=90, weight=3), reason="long")
    plan = plan_of(
        put("a", (0, 0, 0), (400, 300, 200), max_load=9, sku="tea"), *tower(2), unplaced=[left]
    )
    write_plan(plan, "list.csv")
    header, *rows = Path("list.csv").read_bytes().splitlines()
    Path("list.csv").write_bytes(b"\n".join([header, *reversed(rows)]))  # sorted in a spreadsheet
    assert palletize("report list.csv --output plan.json").status == 0
    assert read_plan("plan.json") == plan


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("l,w,h\n400,300,200\n", "no column is named x or y or z"),
        ("x,y,z,l,w,h\n0,,0,400,300,200\n", "line 2, column 2 ('y'): y is missing"),
        ("x,y,z,l,w,h\n0,1e30,0,400,300,200\n", "line 2: position must be"),
    ],
)
def test_a_bad_table(palletize, table, cause):
    Path("other.csv").write_text(table)
    run = palletize("check other.csv")
    assert run.status == 2
    assert cause in run.err


def test_physics_names_the_boxes_that_fall(palletize):
    write_plan(plan_of(*tower(5)), "plan.json")
    run = palletize("check plan.json --physics")
    assert run.status == 1
    assert "t4 falls at 1.5 m/s²" in run.out
    gentle = palletize("check plan.json --physics --max-acceleration 0.5")
    assert gentle.status == 0
    assert "no box falls in MuJoCo at 0.5 m/s²" in gentle.out


def test_physics_without_mujoco_says_how_to_install_it(palletize, monkeypatch):
    monkeypatch.setitem(sys.modules, "mujoco", None)
    run = palletize("check plan.json --physics")
    assert run.status == 2
    assert "-m pip install mujoco" in run.err


def test_names_cannot_steer_the_terminal(palletize):
    write_plan(plan_of(put("\x1b[2J\nx", (0, 0, 50), (400, 300, 200))), "plan.json")
    assert r"  \x1b[2J\nx floats" in palletize("check plan.json").out
