"""`--manifest`, `--follow` and the other flags for stations and orders."""

import json
from dataclasses import replace
from pathlib import Path

import pytest
from handmade import plan_of, put, stack_of

import palletizer_ros.planning
from palletizer_ros.cli.arrivals import comparisons
from palletizer_ros.cli.batch import Job
from palletizer_ros.files import read_plan, write_plan
from palletizer_ros.model import Rules

HEADER = "id,length,width,height,weight,quantity\n"
ONLINE = "plan order.csv --mode online --effort 0"
CASE = (400, 300, 200)
AHEAD = plan_of(*(put(f"a-{n + 1}", (400 * n, 250, 0), CASE) for n in range(3)))


@pytest.fixture(autouse=True)
def files(tmp_path):
    (tmp_path / "order.csv").write_text(HEADER + "a,400,300,200,5,2\nb,300,200,200,2,1\n")
    (tmp_path / "manifest.csv").write_text(HEADER + "m,300,400,200,5,3\n")
    write_plan(AHEAD, tmp_path / "ahead.json")


@pytest.fixture
def calls(monkeypatch):
    """The boxes and keywords of each call of the planner, which runs as usual."""
    made, real = [], palletizer_ros.planning.plan

    def plan(boxes, pallet, **keywords):
        made.extend([(boxes, keywords)] * bool(boxes))
        return real(boxes, pallet, **keywords)

    monkeypatch.setattr(palletizer_ros.planning, "plan", plan)
    return made


def test_a_manifest_reaches_the_planner_and_is_tallied(palletize, calls):
    run = palletize(f"{ONLINE} --manifest manifest.csv")
    assert (run.status, run.err) == (0, "")
    assert [box.id for box in calls[0][1]["manifest"]] == ["m-1", "m-2", "m-3"]
    assert "Manifest: 2 of 3 boxes came; 1 missing: m-3; 1 extra: b\n" in run.out


def test_skus_tell_boxes_of_one_size_apart_where_both_files_have_them(palletize):
    Path("order.csv").write_text("sku,l,w,h\ntea,400,300,200\nrice,400,300,200\n")
    Path("manifest.csv").write_text("sku,l,w,h,qty\ntea,400,300,200,2\n")
    assert "1 missing: tea-2; 1 extra: rice-1" in palletize(f"{ONLINE} --manifest manifest.csv").out


@pytest.mark.parametrize("name", ["ahead.json", "ahead.csv"])
def test_a_plan_reaches_the_planner_and_is_compared(palletize, calls, name):
    write_plan(AHEAD, name)
    run = palletize(f"{ONLINE} --follow {name}")
    assert (run.status, run.err) == (0, "")
    assert calls[0][1]["follow"] == AHEAD
    assert "of 3 boxes went where the plan had them; 1 missing: a-3; 1 extra: b\n" in run.out


def test_a_box_is_in_its_place_only_on_the_pallet_of_its_fellows():
    first, second, third = AHEAD.stacks[0].placements
    other = put("a-2", second.position, (400, 300, 250))

    def told(*stacks):
        built = replace(AHEAD, stacks=tuple(stack_of(*placements) for placements in stacks))
        [line] = comparisons(Job(boxes=[p.box for _, p in built.sequence], follow=AHEAD), built)
        return line

    whole = "Followed: 3 of 3 boxes went where the plan had them; none missing, none extra"
    assert told([third, first, second]) == whole
    assert told([third], [first, second]).startswith("Followed: 2 of 3")
    assert told([first, second, replace(third, position=(800, 0, 0))]).startswith("Followed: 2 of")
    assert told([first, second, replace(third, position=(800, 250, 4))]) == whole
    assert told([first, second, replace(third, position=(800, 250, 200))]) != whole
    assert told([first, other, third]).endswith("plan had them; 1 of another size: a-2")


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--manifest manifest.csv --mode offline", "--manifest is for boxes that come one by one"),
        ("--follow ahead.json --mode offline", "add --mode online"),
        ("--manifest nothing.csv", "nothing.csv: cannot be read"),
        ("--follow nothing.json", "nothing.json: cannot be read"),
        ("--manifest ahead.json", "is a plan, not an order"),
        ("--follow manifest.csv", "no column is named x or y or z"),
        ("--follow ahead.json --pallet gma", "not 1219x1016x1800; give --pallet 1200x800x1800"),
        ("--follow ahead.json --output ahead.json", "is also an input"),
        ("--manifest manifest.csv --output manifest.csv", "is also an input"),
        ("--open-pallets 0", "open_pallets must be from 1"),
    ],
)
def test_bad_foresight_is_refused(palletize, words, cause):
    run = palletize(f"{ONLINE} {words} --output out.json")
    assert (run.status, run.out) == (2, "")
    assert cause in run.err
    assert not Path("out.json").exists()


@pytest.mark.parametrize(
    ("words", "warning"),
    [
        ("--mode offline --open-pallets 2", "--open-pallets does nothing without --mode online"),
        ("--split even", "--split does nothing with --mode online"),
        ("--follow ahead.json --gap 10 --tipping", "was planned with --gap 0, --no-tipping"),
        ("--follow other.json", "places no box with an id of 'order'"),
    ],
)
def test_a_flag_that_does_less_than_it_seems_is_warned_of(palletize, words, warning):
    write_plan(plan_of(put("z", (0, 0, 0), CASE)), "other.json")
    run = palletize(f"{ONLINE} {words}")
    assert run.status == 0
    assert warning in run.err


@pytest.mark.parametrize(("split", "lacking"), [("even", "weight"), ("by-sku", "sku")])
def test_a_split_with_nothing_to_go_by_is_warned_of(palletize, split, lacking):
    Path("bare.csv").write_text("l,w,h\n400,300,200\n")
    assert f"no box has a {lacking}" in palletize(f"plan bare.csv --effort 0 --split {split}").err


def test_each_of_several_orders_has_its_own_manifest_and_plan(palletize, calls):
    rows = "A,a,400,300,200,5,2\nB,b,300,200,200,2,1\n"
    Path("order.csv").write_text(f"order_id,{HEADER}{rows}")
    Path("manifest.csv").write_text(f"order_id,{HEADER}B,m,300,200,200,2,2\nA,m,400,300,200,5,2\n")
    assert palletize("plan order.csv --effort 0 --output plans/{order}.json").status == 0
    assert read_plan("plans/B.json").stacks[0].order_id == "B"
    run = palletize(f"{ONLINE} --manifest manifest.csv --follow plans/{{order}}.json")
    assert (run.status, run.err) == (0, "")
    assert "A: Manifest: 2 of 2 boxes came; none missing, none extra" in run.out
    assert "B: Manifest: 1 of 2 boxes came; 1 missing: m-2" in run.out
    assert [keywords["follow"].stacks[0].order_id for _, keywords in calls[2:]] == ["A", "B"]
    assert "there are 2 orders" in palletize(f"{ONLINE} --follow ahead.json").err

    Path("manifest.csv").write_text(f"order_id,{HEADER}B,m,300,200,200,2,1\n")
    run = palletize(f"{ONLINE} --manifest manifest.csv")
    assert run.status == 2
    assert "has no manifest for the order 'A'" in run.err
    assert "B: Manifest: 1 of 1 box came" in run.out


def test_the_summary_names_the_boxes_that_carry_most(palletize):
    tissue = put("tissue", (400, 250, 0), CASE, 3, max_load=80)
    write_plan(plan_of(tissue, put("cans", (400, 250, 200), CASE, 36)), "plan.json")
    assert (
        "Carrying most for their own weight:\n"
        "  tissue (pallet 1): about 36.0 kg, 12.0 times its 3 kg; max_load is 80 kg\n"
    ) in palletize("report plan.json --output plan.csv").out


def test_check_and_report_keep_a_plans_rules_and_stations(palletize):
    below = put("below", (-10, 250, 0), CASE, stack_class=1, stop=1, order_id="A")
    above = put("above", (-10, 250, 200), CASE, stack_class=2, stop=2, order_id="B")
    plan = plan_of(below, above, rules=Rules(deck_overhang=10))
    plan = replace(plan, stacks=(replace(plan.stacks[0], station=1, id="P-1"),))
    write_plan(plan, "plan.json")
    palletize("report plan.json --output copy.json --output plan.csv")
    assert json.loads(Path("copy.json").read_text()) == json.loads(Path("plan.json").read_text())
    for words in ("plan.json", "plan.csv --deck-overhang 10"):
        run = palletize(f"check {words}")
        rules = [line.split()[-1] for line in run.out.splitlines() if line.startswith("  ")]
        assert (run.status, rules) == (1, ["(stack_class)", "(stop)", "(order_id)"])
    assert "(deck_overhang)" in palletize("check plan.json --deck-overhang 9").out


@pytest.mark.parametrize("name", ["ahead.json", "ahead.csv"])
def test_boxes_that_come_in_turn_all_go_where_the_plan_has_them(palletize, name):
    Path("order.csv").write_text(HEADER + "a,400,300,200,5,3\n")
    write_plan(AHEAD, name)
    run = palletize(f"{ONLINE} --follow {name} --output built.json")
    assert "Followed: 3 of 3 boxes went where the plan had them; none missing" in run.out
    positions = [placement.position for _, placement in read_plan("built.json").sequence]
    assert positions == [(0, 250, 0), (400, 250, 0), (800, 250, 0)]
