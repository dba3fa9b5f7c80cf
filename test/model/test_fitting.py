import math
from dataclasses import replace
from itertools import combinations_with_replacement

import pytest

from palletizer_ros.model import Box, InputError, Pallet, Placement, Rules
from palletizer_ros.model.fitting import SLACK, rounded_for

US = Pallet.parse("48x40x60in")


def box(length, width=300, height=200, **details):
    return Box(id="a", length=length, width=width, height=height, **details)


@pytest.mark.parametrize(
    ("size", "pallet", "rules", "rounded"),
    [
        ((406.4, 254, 304.8), US, Rules(), (406, 254, 304)),
        ((406.4, 254, 304.8), Pallet.parse("gma"), Rules(), (406, 254, 305)),  # no layer is lost
        ((406.4, 254, 304.8), Pallet.parse("1219x1016x1524"), Rules(), (406, 254, 304)),
        ((400.4, 266.6, 200.1), Pallet(), Rules(), (401, 266, 201)),  # 3 × 400.4 is over 1200
        ((1200.4, 300, 257.1), Pallet(), Rules(), (1201, 300, 257)),
        ((393.3, 395.5, 200), Pallet(), Rules(gap=10), (393, 396, 200)),
        ((300, 200, 171.4), Pallet(), Rules(), (300, 200, 172)),
        ((300, 200, 171.4), Pallet(), Rules(tipping=True), (300, 200, 171)),
        ((0.4, 300, 200), Pallet(), Rules(), (1, 300, 200)),
    ],
)
def test_an_edge_is_rounded_so_that_it_neither_loses_nor_gains_a_row(size, pallet, rules, rounded):
    fitted = rounded_for(box(*size), pallet, rules)
    assert fitted.size == rounded
    assert fitted == box(*size)
    assert rounded_for(fitted, pallet, rules).size == rounded


@pytest.mark.parametrize("deck", ["48x40x60in", "42x42x54in", "100.05x80x150cm", "euro"])
def test_like_boxes_make_the_rows_and_layers_that_they_truly_make(deck):
    pallet = Pallet.parse(deck)
    for room in pallet.exact_size:
        for count in range(1, 13):
            fitted = rounded_for(box(*[room / count] * 3), pallet, Rules())
            for edge, whole, exact in zip(fitted.size, pallet.size, pallet.exact_size, strict=True):
                assert whole // edge >= math.floor((exact + SLACK / 2) / (room / count))


def test_unlike_edges_in_inches_add_up_to_the_pallet():
    halves = [n / 2 for n in range(8, 100)]
    fitted = {n: rounded_for(box(*[n * 25.4] * 3), US, Rules()).size for n in halves}
    for edges in combinations_with_replacement(halves, 3):
        for axis, inches in enumerate((48, 40, 60)):
            if abs(sum(edges) - inches) <= 0.5:
                fits = sum(fitted[edge][axis] for edge in edges) <= US.size[axis]
                assert fits == (sum(edges) <= inches), edges


def test_a_box_keeps_its_fractions_until_that_edge_is_changed():
    assert replace(box(406.4, 200.5), id="b").exact_size == (406.4, 200.5, 200)
    assert replace(box(406.4, 200.5), length=500).exact_size == (500, 200.5, 200)
    assert replace(box(400), length=401).exact_size == (401, 300, 200)
    assert box((0.1 + 0.2) * 1000) == box(300)


def test_a_placement_takes_the_box_as_it_was_handed_in():
    placed = Placement(box=box(406.4), position=(0, 0, 0), size=(300, 406, 200))
    assert placed.box.size == (406, 300, 200)
    with pytest.raises(InputError, match="no way to lay"):
        Placement(box=box(406.4), position=(0, 0, 0), size=(300, 405, 200))


@pytest.mark.parametrize(
    "text",
    ["48x40x60in", "48 x 40 x 60 Inches", '48"x40"x60"', "4ftx40inx5ft", "121.92x101.6x152.4cm"],
)
def test_a_pallet_may_have_a_unit(text):
    assert Pallet.parse(text).exact_size == (1219.2, 1016, 1524)


@pytest.mark.parametrize("text", ["48x40x60yd", "48inx40inx60", "48x40in", "in"])
def test_a_pallet_with_a_doubtful_unit_is_refused(text):
    with pytest.raises(InputError, match="as in 48x40x60in"):
        Pallet.parse(text)
