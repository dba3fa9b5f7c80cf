import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sample_orders import BODY, BOXES, CLEAN, ENTRIES, HEADER, ROWS, faults

from palletizer_ros.files import Dialect, read_order, read_orders, scan_orders
from palletizer_ros.model import InputError

SAME = {
    "clean": CLEAN,
    "utf-8 with a mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 with no mark": CLEAN.encode("utf-16-be"),
    "utf-32": CLEAN.encode("utf-32"),
    "windows lines": CLEAN.replace("\n", "\r\n") + "\x1a",
    "old mac lines": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "sep line": "sep=~\n" + CLEAN.replace(",", "~"),
    "padding": CLEAN.replace(",", " , "),
    "title": "Order 7, dock 3\n[draft]\n\n" + CLEAN,
    "empty and ruled rows": HEADER + ",,,,,\n\n--,--,--,--,--,--\n# two boxes\n" + BODY,
    "units row": HEADER + ",mm,[mm],(mm),kg,kg\n" + BODY,
    "total": CLEAN + "Total:,,,,18.796,\n",
    "total of every column": CLEAN + "合计,1550,550,350,18.796,80\n",
    "total with no label": CLEAN + ",,,,18.796,\n",
    "joined files": CLEAN.replace("\nb,", f"\n\ufeff{HEADER}b,"),
    "case and spacing": " ID ,LENGTH,Width , hEight,Weight,Max  Load\n" + BODY,
    "synonyms": "Box No.,L,W,H,mass,load limit\n" + BODY,
    "w twice": "id,l,w,h,w (kg),maxLoad\n" + BODY,
    "depth": "id,depth,width,height,weight,max_load\n" + BODY,
    "chinese": "编号,长（毫米）,宽 Width,高,重量/kg,最大承重\n" + BODY,
    "cm and g": "id,length_cm,width [cm],Height in cm,weight (g),max_load/kg\n"
    "a,120,30,20,6296,80\nb,35,25,15,12500,n/a\n",
    "metres": HEADER + ",m,m,m,kg,kg\na,1.2,0.3,.2,6.296,80\nb,0.35,0.25,0.15,12.5,\n",
    "units in cells": HEADER + "a,1.2 m,30cm,200,6296 g,80kg\nb,350,250,150,12.5,-\n",
    "thousands": CLEAN.replace("1200", '"1,200"'),
    "german thousands": CLEAN.replace(",", ";").replace(".", ",").replace("1200", "1.200"),
    "spaced thousands": CLEAN.replace("1200", "1\u202f200"),
    "one size column": "id,size,weight,max_load\na,1200x300x200,6.296,80\nb,35×25×15 cm,12.5,\n",
    "aligned": "Order 7\nid  length  width  height  weight  max load\n--  ------\n"
    "a     1200    300     200   6.296        80\n# a remark\nb      350    250     150    12.5\n",
    "single spaces": "id l (mm) w h weight max_load\na 1200 300 200 6.296 80\nb 350 250 150 12.5 -",
    "any shared prefix": "id,wms_length,wms_width,wms_height,wms_weight,wms_max_load\n" + BODY,
    "compounds": "id,Kartonlänge,Kartonbreite,Kartonhoehe,Bruttogewicht (kg),Auflast\n" + BODY,
    "chinese prefixes": "id,外箱长,外箱宽,外箱高,单箱毛重,承重\n" + BODY,
    "french": "id,Longueur du colis,Largeur du colis,Hauteur du colis,Poids brut,maxLoad\n" + BODY,
    "slips": "id,lenght,widht,heigth,weight per box,max_load\n" + BODY,
    "no accents": "id,Lange,Breite,Hohe,kg/box,max_load\n" + BODY,
    "json list": json.dumps(ENTRIES),
    "json object": json.dumps({"boxes": ENTRIES}),
    "json lines": "\n".join(map(json.dumps, ENTRIES)),
    "json rows": json.dumps(ROWS),
}


@pytest.mark.parametrize("content", SAME.values(), ids=SAME)
def test_every_way_of_saving_gives_the_same_boxes(save, content):
    order = read_order(save(content))
    assert (order.name, order.boxes, order.warnings) == ("order", BOXES, ())


def test_units_by_flag_round_sizes_up(save):
    path = save("l,w,h,weight\n12,10,8.5,10\n")
    [box] = read_order(path, Dialect(length_unit="in", weight_unit="lb")).boxes
    assert (box.size, box.weight) == ((305, 254, 216), 4.5359237)


@pytest.mark.parametrize(
    ("cell", "millimetres"),
    [
        ("15 3/4", 400.05),
        ("15-3/4 in", 400.05),
        ('15¾"', 400.05),
        ("15.75″", 400.05),
        ("7/8", 22.225),
        ("4'", 1219.2),
        ("1.5 ft", 457.2),
        ("3' 4\"", 1016),
        ("3 ft 4 1/2 in", 1028.7),
    ],
)
def test_inches_as_people_write_them(save, cell, millimetres):
    [box] = read_order(save(f"l,w,h\n{cell},10,10\n"), Dialect(length_unit="in")).boxes
    assert box.exact_size == (millimetres, 254, 254)


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("fragile", ["yes", "no", "", "FRAGILE"]),
        ("Is fragile?", ["1", "0", "-", "x"]),
        ("Stapelbar", ["nein", "ja", "", "FALSCH"]),
        ("stackable", ["N", "stackable", "", "non-stackable"]),
        ("Do not stack", ["true", "false", "", "是"]),
    ],
)
def test_a_fragile_or_unstackable_box_carries_nothing(save, header, cells):
    rows = "".join(f"400,300,200,5,80,{cell}\n" for cell in cells)
    boxes = read_order(save(f"l,w,h,weight,max_load,{header}\n{rows}")).boxes
    assert [box.max_load for box in boxes] == [0, 80, 80, 0]


@pytest.mark.parametrize(
    ("row", "failed"),
    [
        ("b,0,0,0,1,B", ["B"]),
        ("b,400,300,200,1e9,B", ["B"]),
        ("b,400,300,200,two,B", ["B"]),
        ("x,400,300,200,1,B", ["B"]),
        ("b, large,400,300,200,1,B", ["B", "1"]),
        ("b,400,300,200,1,", ["order"]),
    ],
)
def test_a_bad_row_stops_only_its_own_order(save, row, failed):
    a, b, c = (f"x,400,300,200,1,{number}\n" for number in "ABC")
    found = dict(scan_orders(save(f"id,l,w,h,qty,order_id\n{a}{b}{row}\n{c}")))
    assert [name for name in found if isinstance(found[name], InputError)] == failed
    assert all("line 4" in str(found[name]) for name in failed)
    assert len(found["A"].boxes) == len(found["C"].boxes) == 1


def test_quantities_and_missing_ids_give_each_box_its_own_name(save):
    text = "id,sku,l,w,h,qty\nA,,400,300,200,2\nA-1,,400,300,200,1\n,tea,400,300,200,1\n"
    boxes = read_order(save(text + ",,400,300,200,1\n")).boxes
    assert [box.id for box in boxes] == ["A-2", "A-3", "A-1", "tea-1", "box-1"]
    assert boxes[0].sku == "A"


def test_upright(save):
    text = "l,w,h,upright\n" + "".join(f"400,300,200,{word}\n" for word in ("TRUE", "no", "", "是"))
    assert [box.upright for box in read_order(save(text)).boxes] == [True, False, False, True]


def test_boxes_whose_names_look_like_remarks_are_kept(save):
    text = CLEAN + "Total,400,300,200,5,\n# 3,400,300,200,5,\n007,400,300,200,5,\n"
    assert [box.id for box in read_order(save(text)).boxes] == ["a", "b", "Total", "# 3", "007"]


def test_all_faults_are_told_at_once_with_their_places(save):
    text = HEADER + 'a,abc,-3,200,nan,\n\n"b\nc",400,,200,5,#N/A\na,400,300,200,1,5,9\na,1,1,0,1,\n'
    assert faults(save(text)) == [
        "FILE, line 2, column 2 ('length'): 'abc' is not a number",
        "FILE, line 2, column 5 ('weight'): 'nan' is not a number",
        "FILE, line 2, column 3 ('width'): width must be above 0 mm, not -3",
        "FILE, line 4, column 3 ('width'): width is missing",
        "FILE, line 4, column 6 ('max_load'): '#N/A' is not a number",
        "FILE, line 6, column 7: '9' is under no heading; "
        "does a cell hold a comma without being in quotes?",
        "FILE, line 7, column 4 ('height'): height must be above 0 mm, not 0",
        "FILE, line 7, column 1 ('id'): 'a' is already the id on line 2; "
        "boxes of one kind share a sku",
    ]


REFUSED = [
    ("", "is empty"),
    (HEADER, "holds no boxes"),
    (BODY, "no column is named length or width or height"),
    ("id,length,width\na,1,2\n", "line 1: no column is named height"),
    ("c,400,300,200,1,\n" + CLEAN, "line 1: looks like a box"),
    ("l,length,w,h\n1,1,1,1\n", "both mean length"),
    ("length (yd),w,h\n1,1,1\n", "'yd' is not one of mm, cm, m, in"),
    ("length (kg),w,h\n1,1,1\n", "'kg' is not one of mm"),
    ("l (cm),w,h\n40,30,20\n", "column 2 ('w'): names no unit"),
    ("l_cm,w_cm,h_cm\n40 mm,30,20\n", "is in mm, but its column is in cm"),
    ('l,w,h\n"1,200",300,200\n', "'1,200' may be 1.2 or 1200; give --decimal"),
    ("l;w;h\n1.200;300;200\n", "'1.200' may be 1.2 or 1200"),
    ("l;w;h;weight\n400;300;200;1,5\n400;300;200;1.5\n400;300;200;1,250\n", "line 4, column 4"),
    ("l,w,h\n1e999,300,200\n", "is not a number"),
    ("l,w,h\n1_000,300,200\n", "is not a number"),
    ("l,w,h,qty\n400,300,200,2.5\n", "must be a whole number"),
    ("l,w,h,qty\n400,300,200,1e15\n", "line 2, column 4 ('qty'): passes the limit of 100,000"),
    ("l,w,h,upright\n400,300,200,maybe\n", "neither yes nor no"),
    ('l,w,h,sku\n400,300,200,"5 inch\n400,300,200,b\n', "line 2: a quote"),
    ('l,w,h,sku\n400,300,200,"a\n400,300,200,b"\n', "line 2: a quote"),
    (CLEAN + "c\n", "line 4, column 2 ('length'): length is missing"),
    (CLEAN + "Total care,,300,200,1,\n", "line 4, column 2 ('length'): length is missing"),
    (CLEAN + ",,,,7,\n", "line 4, column 2 ('length'): length is missing"),
    (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), "is not text"),
    (b"\xd0\xcf\x11\xe0", "save it as .xlsx"),
    (b"PK\x03\x04 cut short", "cannot be read as an xlsx workbook"),
    ('{"boxes": [\n{"l": 1,]}', "line 2, column 9: is not valid JSON"),
    ('[{"l": 1, "l": 2, "w": 1, "h": 1}]', "has the key 'l' twice"),
    ('[{"l": true, "w": 1, "h": 1}]', "entry 1, key 'l': 'True' is not a number"),
    ('[{"id": "\\ud800", "l": 1, "w": 1, "h": 1}]', "half a character"),
    ("[" * 100_000, "nested too deeply"),
    ('{"format": "palletizer-plan"}', "is a plan, not an order"),
    ("l,w,h\n" + "1,1,1\n" * 102_000, "more rows than the limit"),
]


@pytest.mark.parametrize(("content", "cause"), REFUSED, ids=[cause for _, cause in REFUSED])
def test_refusals_name_their_cause(save, content, cause):
    assert cause in "\n".join(faults(save(content)))


def test_a_flag_settles_the_decimal_mark_but_may_not_contradict_the_file(save):
    path = save("l;w;h\n1.200;300;200\n")
    assert read_order(path, Dialect(decimal="comma")).boxes[0].length == 1200
    assert "--decimal names" in faults(save(CLEAN), decimal="comma")[0]
    conflict = faults(save("l_cm,w_cm,h_cm\n40,30,20\n"), length_unit="in")
    assert "the file says cm, but --length-unit says in" in conflict[0]


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        ("l,w,h\n60,40,22\n", "no side is over 100 mm"),
        ("l,w,h\n400,300,200\n0.4,0.3,0.2\n", "line 3, column 1 ('l'): no side is over 10 mm"),
        ("l_cm,w_cm,h_cm\n400,300,200\n", "a side is 3000 mm or more"),
        ("l,w,h,weight\n400,300,200,6296\n", "denser than lead"),
        ("l,w,h,weight\n400,300,200,0.006\n", "lighter than air"),
        ("l,w,h,weight\n400,300,200,5\n400,300,200,\n", "line 3, column 4 ('weight'): has no"),
        ("l,w,h,price\n400,300,200,5\n", "columns that are not read: 'price'"),
        (",l,w,h\n9,400,300,200\n", "not read: column 1"),
        ("l,w,h,qty\n400,300,200,1\n400,300,200,0\n", "gives no box"),
        ("l,w,h,qty\n400,300,200,\n", "counts as one box"),
        ('{"units": "cm", "boxes": [{"size": [400, 300, 200]}]}', "not read: 'units'"),
    ],
)
def test_doubts_are_warned_of(save, content, warning):
    [told] = read_order(save(content)).warnings
    assert warning in told


def test_an_order_column_splits_a_table(save):
    text = "order id,id,l,w,h\n7,a,400,300,200\n8,a,400,300,200\n7,b,400,300,200\n"
    orders = read_orders(save(text))
    assert [(o.name, [box.id for box in o.boxes]) for o in orders] == [
        ("7", ["a", "b"]),
        ("8", ["a"]),
    ]


@settings(max_examples=300, derandomize=True, deadline=None, database=None)
@given(
    st.sampled_from([c if isinstance(c, bytes) else c.encode() for c in SAME.values()]),
    st.integers(0, 150),
    st.integers(0, 8),
    st.binary(max_size=4) | st.text('",;\n\r.-e9 []{}x', max_size=4).map(str.encode),
)
def test_a_damaged_file_is_read_or_refused_but_never_crashes(tmp_path_factory, whole, at, cut, new):
    path = tmp_path_factory.getbasetemp() / "damaged.csv"
    path.write_bytes(whole[:at] + new + whole[at + cut :])
    try:
        assert all(order.boxes for order in read_orders(path))
    except InputError as error:
        assert str(error).startswith(str(path))
