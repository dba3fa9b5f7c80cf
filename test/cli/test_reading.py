"""Order files as warehouses export them."""

from pathlib import Path

import pytest

from palletizer_ros.files import read_plan

CASES = Path(__file__).with_name("cases")


def placed(path="p.json"):
    return [placement for stack in read_plan(path).stacks for placement in stack.placements]


@pytest.mark.parametrize(("name", "count"), [("qty-column.csv", 65), ("aligned-columns.txt", 18)])
def test_every_box_is_planned(palletize, name, count):
    run = palletize(f"plan {CASES / name} --effort 0 --output p.json")
    assert (run.status, run.err, len(placed())) == (0, "", count)


def test_prefixed_headers_keep_their_units(palletize):
    assert palletize(f"plan {CASES}/prefixed-header.csv --effort 0 --output p.json").err == ""
    boxes = sorted((each.box.size, each.box.weight) for each in placed())
    assert boxes == [((300, 250, 200), 0.9), ((400, 300, 150), 1.5)]


def test_unstackable_boxes_go_on_top(palletize):
    assert palletize(f"plan {CASES}/stackable.csv --effort 0.2 --output p.json").status == 0
    [stack] = read_plan("p.json").stacks
    assert stack.height == 600
    assert [each.top for each in placed() if each.box.sku == "screens"] == [600] * 4


def test_a_fragile_box_carries_no_box_of_unknown_weight(palletize):
    Path("order.csv").write_text("l,w,h,qty,fragile\n1200,800,200,2,yes\n")
    assert "2 boxes on 2 pallets" in palletize("plan order.csv --effort 0").out


def test_one_bad_row_stops_only_its_order(palletize):
    run = palletize(f"plan {CASES}/one-bad-row.csv --effort 0 --output {{order}}.json")
    assert run.status == 2
    assert "line 3, column 3 ('length')" in run.err
    assert {path.stem: len(placed(path)) for path in Path().glob("*.json")} == {"A": 4, "C": 6}


def test_a_column_is_named_by_flag(palletize):
    Path("order.csv").write_text("l,w,h,Darab\n400,300,200,3\n")
    run = palletize("plan order.csv --effort 0")
    assert (run.status, run.out) == (2, "")
    assert "--column quantity=Darab" in run.err
    assert "3 boxes" in palletize("plan order.csv --effort 0 --column quantity=Darab").out


@pytest.mark.parametrize(
    ("order", "flags", "warning"),
    [
        ((CASES / "cm-unwarned.csv").read_text(), "", "--length-unit"),
        ("l,w,h\n120,100,160\n60,40,40\n", "", "--length-unit"),
        ("l,w,h\n15,10,10\n", "--length-unit in --pallet 48x40x60", "the deck is 48 × 40 mm"),
        ("l,w,h\n400,300,200\n", "--pallet 1200x800x180", "too large for the pallet"),
        ("l,w,h\n200,150,100\n", "--length-unit cm", "too large for the pallet"),
        ("l,w,h,weight\n600,400,400,1100\n", "", "--weight-unit"),
        ("l,w,h,weight\n400,300,200,250\n", "", "--weight-unit"),
    ],
)
def test_figures_that_make_no_sense_on_the_pallet(palletize, order, flags, warning):
    Path("order.csv").write_text(order)
    assert warning in palletize(f"plan order.csv --effort 0 {flags}").err


@pytest.mark.parametrize("order", ["l_mm,w_mm,h_mm\n110,80,90\n", "l,w,h,kg\n110,80,90,0.4\n"])
def test_small_boxes_that_are_plainly_small_get_no_warning(palletize, order):
    Path("order.csv").write_text(order)
    assert palletize("plan order.csv --effort 0").err == ""
