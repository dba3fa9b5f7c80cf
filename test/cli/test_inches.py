"""Boxes that tile a pallet in the unit that they were given in tile it in the plan."""

from pathlib import Path

import pytest

from palletizer_ros import Box, Pallet, Palletizer, Placement
from palletizer_ros.files import read_order, read_plan

CASES = Path(__file__).with_name("cases")


def counts(palletize, order, flags):
    run = palletize(f"plan {order} {flags} --effort 0.05 --output p.json --output p.csv")
    assert (run.status, run.err) == (0, "")
    assert palletize("check p.json").status == 0
    return [len(stack.placements) for stack in read_plan("p.json").stacks]


@pytest.mark.parametrize(
    ("name", "flags", "boxes"),
    [
        ("inch-tihi", "--pallet gma", 84),
        ("inch-full-deck", "--pallet gma", 2),
        ("inch-pallet-flag", "--pallet 48x40x60in --length-unit in --weight-unit lb", 12),
    ],
)
def test_us_cases_go_on_one_pallet(palletize, name, flags, boxes):
    assert counts(palletize, CASES / f"{name}.csv", flags) == [boxes]


@pytest.mark.parametrize(
    ("unit", "rows", "pallet", "boxes"),
    [
        ("in", "12,10,12,80", "48x40x60in", 80),
        ("in", "9.6,8,7.5,50", "48x40x15in", 50),
        ("in", "14,14,18,27", "42x42x54in", 27),
        ("in", "28,40,12,1\n20,40,12,1", "48x40x12in", 2),
        ("in", "48,40,28,1\n48,40,20,1", "48x40x48in", 2),
        ("ft", "2,2,1,12", "4x4x3ft", 12),
        ("cm", "33.33,26.66,17.14,27", "100x80x51.42cm", 27),
    ],
)
def test_other_sizes_fill_their_pallet(palletize, unit, rows, pallet, boxes):
    Path("order.csv").write_text(f"l,w,h,qty\n{rows}\n")
    assert counts(palletize, "order.csv", f"--pallet {pallet} --length-unit {unit}") == [boxes]


def test_boxes_that_are_truly_too_long_are_not_squeezed_in(palletize):
    Path("order.csv").write_text("l,w,h,qty\n400.4,800,200,3\n")
    assert counts(palletize, "order.csv", "--pallet 1200x800x200") == [2, 1]


def test_a_saved_plan_keeps_the_sizes_as_given(palletize):
    order = CASES / "inch-full-deck.csv"
    counts(palletize, order, "--pallet gma")
    [stack] = read_plan("p.json").stacks
    assert {placed.box for placed in stack.placements} == set(read_order(order).boxes)
    assert stack.placements[0].box.exact_size == (1219.2, 1016, 762)


def test_a_box_that_comes_alone_is_rounded_too():
    palletizer = Palletizer(Pallet.parse("gma"))
    box = Box(id="bin", length=1219.2, width=1016, height=500)
    assert palletizer.never_fits(box) is None
    answer = palletizer.place(box)
    assert isinstance(answer, Placement)
    assert (answer.box, answer.size) == (box, (1219, 1016, 500))


def test_another_tools_plan_in_inches_may_fill_the_deck(palletize):
    Path("other.csv").write_text("x,y,z,l,w,h\n0,0,0,21,42,12\n21,0,0,21,42,12\n")
    assert palletize("check other.csv --length-unit in --pallet 42x42x12in").status == 0
