"""Plans with several stations, orders and the warehouse's rules."""

import json
from dataclasses import replace
from datetime import datetime, timezone
from pathlib import Path

import pytest
from handmade import plan_of, put, tower

from palletizer_ros.files import Dialect, read_plan, write_plan
from palletizer_ros.files.findings import Findings
from palletizer_ros.files.plans.plan_json import from_document, to_json
from palletizer_ros.files.plans.positions import read_positions
from palletizer_ros.model import Box, InputError, Pallet, Placement, Plan, Rules, Stack, Unplaced

# As the release that brought stations wrote it. Never change this file.
STORED = Path(__file__).parents[1] / "stored" / "plan-with-stations.json"
CASE = (400, 300, 200)
LYING = Box(id="b", length=400, width=300, height=200, upright_edges="wh", order_id="A")
PLAN = Plan(
    pallet=Pallet(),
    rules=Rules(deck_overhang=10, tipping=True),
    stacks=(
        Stack(
            pallet=Pallet(),
            placements=(
                put("a", (-10, -10, 0), CASE, stack_class=0, stop=2, order_id="A"),
                Placement(box=LYING, position=(-10, -10, 200), size=(400, 200, 300)),
            ),
            station=1,
            id="P-7",
            finished=datetime(2026, 3, 1, 8, 30, tzinfo=timezone.utc),
            rounds=(0.5, 0.75),
        ),
        Stack(
            pallet=Pallet(),
            placements=(put("c", (0, 0, 0), CASE), put("d", (0, 0, 200), CASE)),
        ),
    ),
    unplaced=(Unplaced(box=replace(LYING, id="e", stop=1), reason="stop: no place"),),
    steps=(1, 0, 1, 0),
)


def document(plan=PLAN):
    return json.loads(to_json(plan))


def table(path, rules=Rules()):
    findings = Findings(str(path))
    return read_positions(path, Dialect(), Pallet(), findings, rules), findings.warnings


def test_a_json_plan_keeps_all_of_it():
    for plan in (from_document(document()), read_plan(STORED)):
        assert plan == PLAN
        assert plan.stacks[0].rounds == (0.5, 0.75)
    steps = [[step["step"] for step in pallet["placements"]] for pallet in document()["pallets"]]
    assert steps == [[2, 4], [1, 3]]


def test_only_a_plan_that_needs_a_later_rule_names_one():
    """The first release refuses any other key among the rules."""
    first = json.loads(STORED.with_name("plan-version-1.json").read_bytes())["rules"].keys()
    free = put("a", (0, 0, 0), CASE, order_id="A", upright_edges="lwh")
    assert document(plan_of(free, unplaced=PLAN.unplaced))["rules"].keys() == first
    later = {key: value for key, value in document()["rules"].items() if key not in first}
    box_rules = ["upright_edges", "stack_class", "stop", "order_id"]
    assert later == {"deck_overhang": 10, "box_rules": box_rules}


def test_steps_may_start_anywhere_and_leave_gaps():
    spread = document()
    for pallet in spread["pallets"]:
        for step in pallet["placements"]:
            step["step"] = 10 * (step["step"] - 1)
    assert from_document(spread) == PLAN


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"step": 3', '"step": 2', "placement 2: step 2 is also that of pallet 1, placement 1"),
        ('"step": 4', '"step": 0', "pallet 1: placement 2: step 0 comes after step 2"),
        ('"step": 3, ', "", "pallet 2: placement 2: has no step"),
        ('"step": 3', '"step": "3"', 'pallet 2: placement 2: "step" must be a whole number'),
        ('"step": 3', '"step": 2.5', '"step" must be a whole number'),
        ('"station": 1', '"station": -1', 'pallet 1: "station" must be a whole number'),
        ('"id": "P-7"', '"id": 7', '"id" must be text'),
        ("2026-03-01T", "March ", '"finished" must be a time in ISO 8601'),
        ("[0.5, 0.75]", '[0.5, "x"]', "rounds must be a number"),
        ('"stop": 2', '"stop": 2.5', "box 'a': stop must be a whole number"),
        ('"box_rules": [', '"box_rules": ["chilled", ', "does not know 'chilled'"),
    ],
)
def test_a_damaged_plan_is_refused_with_the_place(old, new, cause):
    with pytest.raises(InputError) as caught:
        from_document(json.loads(to_json(PLAN).replace(old, new)))
    assert cause in str(caught.value)


def test_a_pick_list_runs_in_sequence_and_reads_back_however_it_is_sorted(tmp_path):
    path = tmp_path / "list.csv"
    write_plan(PLAN, path)
    header, *rows = path.read_text(encoding="utf-8-sig").splitlines()
    assert header.endswith("_mm,upright_edges,stack_class,stop,order_id,station,overall_step")
    assert [row[:5] for row in rows] == ["2,1,c", "1,1,a", "2,2,d", "1,2,b", ",,e,,"]
    nameless = tuple(replace(stack, id="", finished=None) for stack in PLAN.stacks)
    for order in (rows, rows[::-1]):
        path.write_text("\n".join([header, *order]))
        assert table(path, PLAN.rules) == (replace(PLAN, stacks=nameless), ())


def test_an_order_is_no_formula_in_a_pick_list(tmp_path):
    write_plan(plan_of(put("a", (0, 0, 0), CASE, order_id="=A1")), tmp_path / "list.csv")
    assert (tmp_path / "list.csv").read_text().endswith(",'=A1\n")


def test_given_sizes_that_were_only_rounded_bring_no_tolerance(tmp_path):
    box = Box(id="a", length=406.4, width=304.8, height=200, upright_edges="h")
    plan = plan_of(Placement(box=box, position=(0, 0, 0), size=(406, 304, 200)))
    write_plan(plan, tmp_path / "list.csv")
    assert table(tmp_path / "list.csv")[0] == plan


@pytest.mark.parametrize(
    ("header", "numbers", "steps"),
    [
        ("step", (2, 1, 3), (1, 0, 0)),  # over all pallets
        ("step", (1, 1, 2), (0, 0, 1)),  # of each
        ("sku", "abc", (0, 1, 0)),  # as the rows come
    ],
)
def test_the_sequence_in_another_tools_table(save, header, numbers, steps):
    rows = (f"{'ABA'[n]},{number},{400 * n},0,0,400,300,200\n" for n, number in enumerate(numbers))
    assert table(save(f"pallet,{header},x,y,z,l,w,h\n{''.join(rows)}"))[0].steps == steps


@pytest.mark.parametrize(
    ("second", "cause"),
    [
        ("2,5", "step 5 is also that of"),
        ("2,4", "step 4 comes after step 5"),
        ("2,", "line 3, column 2 .* is missing"),
        ("2,5.5", "must be a whole number"),
    ],
)
def test_bad_steps_in_a_table(save, second, cause):
    rows = f"1,5,0,0,0,400,300,200\n{second},0,0,200,400,300,200\n"
    with pytest.raises(InputError, match=cause):
        table(save(f"step,overall_step,x,y,z,l,w,h\n{rows}"))


def test_edges_cannot_be_checked_without_the_given_sizes(save):
    plan, [warning] = table(save("x,y,z,l,w,h,upright_edges\n0,0,0,400,200,300,w\n"))
    assert plan.stacks[0].placements[0].box.upright_edges == ""
    assert "upright_edges is not checked" in warning


def test_a_plain_plan_has_no_further_columns(tmp_path):
    write_plan(plan_of(*tower(2)), tmp_path / "list.csv")
    assert (tmp_path / "list.csv").read_text().splitlines()[0].endswith("max_load_kg,reason")
