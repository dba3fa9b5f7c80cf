"""The columns for a warehouse's rules."""

import json

import pytest
from sample_orders import faults

from palletizer_ros.files import Dialect, read_order
from palletizer_ros.files.orders.effects import without_effect
from palletizer_ros.model import Box, Options, Rules


def table(headers, cells, size="400;300;200"):
    return f"l;w;h;{headers}\n{size};{cells}\n"


def only_box(path, **dialect):
    order = read_order(path, Dialect(**dialect))
    assert order.warnings == ()
    [box] = order.boxes
    return box


@pytest.mark.parametrize(
    ("field", "header"),
    [
        *(("stack_class", name) for name in ("stack_class", "Stacking Class", "boxStrengthClass")),
        *(("stack_class", name) for name in ("Stapelklasse", "product stack class", "堆码等级")),
        *(("stop", name) for name in ("stop", "Stop #", "Stop No.", "Drop sequence", "Arrêt")),
        *(("stop", name) for name in ("Delivery stop", "unloading_order", "卸货顺序")),
    ],
)
def test_the_usual_names_of_a_class_and_a_stop(save, field, header):
    assert getattr(only_box(save(table(header, "3"))), field) == 3


@pytest.mark.parametrize(
    ("cell", "rank"), [("0", 0), ("2,0", 2), ("07", 7), ("", None), ("-", None)]
)
def test_a_rank_may_be_zero_or_empty(save, cell, rank):
    box = only_box(save(table("stack_class;stop", f"{cell};{cell}")))
    assert (box.stack_class, box.stop) == (rank, rank)


@pytest.mark.parametrize(
    ("headers", "cells", "cause"),
    [
        ("stop", "Berlin", "stop is a whole number, or give --column ignore=stop"),
        ("stop", "-1", "stop must be a whole number from 0"),
        ("stack_class", "1,5", "stack_class must be a whole number from 0"),
        ("stop;drop", "1;2", "both mean stop"),
        ("Stacking priority", "2", "--column 'stack_class=Stacking priority'"),
        ("qty;Unload rank", "1;2", "--column 'stop=Unload rank'"),
        ("upright_edges", "yes", "does not say which edges may point up"),
        ("upright_edges", "diagonal", "does not say which edges may point up"),
        ("upright_edges", "not end, side", "does not say which edges may point up"),
        ("upright_edges", "side yes, end no", "does not say which edges may point up"),
        ("upright_edges", "end no, side ok", "does not say which edges may point up"),
        ("upright_edges", "end: no side: ok", "does not say which edges may point up"),
        ("upright_edges", "side no", "does not say which edges may point up"),
        ("upright_edges", "0 0 0", "no edge may point up"),
        ("upright_edges;upright", "lw;yes", "the box is marked upright"),
        ("length_up;width_up;height_up", "0;0;0", "no edge may point up"),
        ("on_side", "maybe", "is neither yes nor no"),
    ],
)
def test_a_bad_or_doubtful_rule_is_a_fault(save, headers, cells, cause):
    [fault] = faults(save(table(headers, cells)))
    assert cause in fault


def test_a_column_that_only_sounds_like_a_stop_is_passed_over(save):
    order = read_order(save(table("qty;kg;Stop ID;Stop name;Freight class", "1;5;4711;Bonn;70")))
    assert (order.boxes[0].stop, order.boxes[0].stack_class) == (None, None)
    assert "columns that are not read" in order.warnings[0]
    assert only_box(save(table("Rang", "2")), column={"stop": "Rang"}).stop == 2


@pytest.mark.parametrize(
    ("letters", "cells"),
    [
        ("wh", ("wh", "HW", "w, h", "W/H", "b+h", "width or height", "Breite, Höhe", "宽高")),
        (
            "wh",
            ("side", "side but not end", "may lie on its side but not on its end", "not on end"),
        ),
        ("wh", ("no end", "upright or side", "0 1 1", "011", "no,yes,yes", "N/Y/Y")),
        ("h", ("h", "height", "upright", "This side up", "upright only", "not on side or end")),
        ("h", ("no side, no end",)),
        ("lh", ("end", "length, height", "not on its side")),
        ("w", ("side only", "must lie on its side", "width")),
        ("lwh", ("any", "all", "L x W x H", "side, end", "1,1,1")),
        ("", ("", "-", "n/a")),
    ],
)
def test_upright_edges_as_people_write_them(save, letters, cells):
    for cell in cells:
        assert only_box(save(table("Upright edges", cell))).upright_edges == letters, cell


def test_the_end_is_that_of_the_longer_edge(save):
    for headers, cells in (("upright_edges", "side"), ("on side;on end", "y;n")):
        assert only_box(save(table(headers, cells, "300;400;200"))).upright_edges == "lh"


@pytest.mark.parametrize(
    ("headers", "cells", "letters"),
    [
        ("length_vertical;width_vertical;height_vertical", "0;1;1", "wh"),
        ("L up;W up;H up", "x;;x", "lh"),
        ("L up;W up;H up", ";;", ""),
        ("vert_l;vert_w", "no;yes", "wh"),
        ("allowLengthUp;allowWidthUp", ";", "h"),
        ("May lie on side", "yes", "wh"),
        ("May lie on side", "", "h"),
        ("Can stand on end", "no", "wh"),
        ("On side OK;On end OK", "1;1", "lwh"),
        ("upright_edges;length_up", "lh;no", "h"),
    ],
)
def test_a_column_for_each_edge(save, headers, cells, letters):
    assert only_box(save(table(headers, cells))).upright_edges == letters


@pytest.mark.parametrize("edges", ["wh", ["w", "h"], ["width", "height"], [False, True, True]])
def test_rules_in_json(save, edges):
    entry = {"size": [400, 300, 200], "upright_edges": edges, "stack_class": 0, "stop": None}
    box = only_box(save(json.dumps([entry]), "order.json"))
    assert (box.upright_edges, box.stack_class, box.stop) == ("wh", 0, None)


@pytest.mark.parametrize(
    ("details", "tipping", "warning"),
    [
        ({"upright_edges": "wh"}, False, "lets a be tipped, to no effect without --tipping"),
        ({"upright_edges": "w"}, False, "a must be tipped, which needs --tipping"),
        ({"upright_edges": "wh"}, True, None),
        ({"upright_edges": "h"}, False, None),
        ({"upright_edges": "wh", "upright": True}, False, None),
    ],
)
def test_edges_that_need_tipping_are_warned_of(details, tipping, warning):
    box = Box(id="a", length=400, width=300, height=200, **details)
    told = list(without_effect([box], Rules(tipping=tipping), Options()))
    assert [warning in line for line in told] == ([True] if warning else [])
