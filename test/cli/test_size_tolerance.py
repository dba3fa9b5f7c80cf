import json
from dataclasses import replace
from pathlib import Path

import pytest
from handmade import plan_of, put

from palletizer_ros.files import read_plan, write_plan
from palletizer_ros.model import Rules


def planned(name, position, given):
    return replace(put(name, position, given), size=(400, 300, 200), size_tolerance=3)


PLAN = plan_of(
    planned("left", (195, 250, 0), (403, 299, 197)),
    planned("right", (605, 250, 0), (298, 400, 202)),
    planned("across", (400, 250, 200), (400, 300, 200)),
    planned("top", (400, 250, 400), (401, 301, 201)),
    rules=Rules(size_tolerance=3),
)


@pytest.mark.parametrize("name", ["plan.json", "picks.csv"])
def test_planned_and_given_sizes_come_back(palletize, name):
    write_plan(PLAN, name)
    run = palletize(f"report {name} --output again.json")
    assert (run.status, run.err) == (0, "")
    assert run.out.splitlines()[1].endswith(" 50%")  # of the two raised boxes, one bridges
    assert read_plan("again.json") == PLAN
    assert palletize(f"check {name}").status == 0
    run = palletize(f"check {name} --size-tolerance 2")
    assert run.status == 1
    assert "left has an edge planned 3 mm off its given size; 2 mm may be" in run.out


def test_a_bad_given_size_is_named(palletize):
    write_plan(PLAN, "picks.csv")
    Path("picks.csv").write_bytes(Path("picks.csv").read_bytes().replace(b",403,", b",wide,"))
    run = palletize("check picks.csv")
    assert run.status == 2
    assert "given_length_mm" in run.err and "'wide'" in run.err


def test_a_foreign_plan_takes_its_tolerance_from_the_flag(palletize):
    write_plan(replace(PLAN, rules=Rules()), "plan.json")
    rules = json.loads(Path("plan.json").read_text())["rules"]
    assert not rules.keys() & {"size_tolerance", "max_rise"}  # the first release would refuse them
    assert palletize("check plan.json").status == 2
    assert palletize("check plan.json --size-tolerance 1").status == 1
    run = palletize("check plan.json --size-tolerance 3 --physics")
    assert run.status == 0
    assert "true sizes drawn within 3 mm" in run.out


def test_planning_warns_of_an_odd_box_and_of_too_small_a_gap(palletize):
    rows = "a,tea,400,300,200\nb,tea,402,299,201\nc,tea,440,300,200\n"
    Path("order.csv").write_text(f"id,sku,length,width,height\n{rows}")
    run = palletize("plan order.csv --effort 0 --size-tolerance 3 --output plan.json")
    assert run.status == 0
    assert "--gap 0 is less than --size-tolerance 3" in run.err
    assert "order: box 'c' measures" in run.err
    assert palletize("check plan.json").status == 0
    assert "--gap" not in palletize("plan order.csv --effort 0 --size-tolerance 3 --gap 3").err
