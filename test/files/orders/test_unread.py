"""A column that could change the plan is read, or stops the order."""

import pytest
from sample_orders import faults

from palletizer_ros.files import Dialect, read_order
from palletizer_ros.model import InputError


def table(headers, cells):
    return f"l,w,h,{headers}\n400,300,200,{cells}\n"


@pytest.mark.parametrize(
    "header",
    [
        *("#Cases", "No. of cartons", "Number of Boxes", "Qty Ordered", "order_qty", "TotalCases"),
        *("product_quantity", "Bestellmenge", "Anzahl Kartons", "Nb colis", "Quantite", "Кол-во"),
    ],
)
def test_the_usual_names_of_a_count(save, header):
    order = read_order(save(table(header, "7")))
    assert (len(order.boxes), order.warnings) == (7, ())


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("product_weight_g", "5000"),
        ("ShippingWeightKg", "5"),
        ("Weight (gross)", "5"),
        ("Weight (g/box)", "5000"),
        ("Weight per carton in kg", "5"),
        ("Peso bruto", "5"),
        ("商品重量/kg", "5"),
    ],
)
def test_the_usual_names_of_a_weight(save, header, cell):
    order = read_order(save(table(header, cell)))
    assert (order.boxes[0].weight, order.warnings) == (5, ())


@pytest.mark.parametrize(
    ("headers", "cells", "flag"),
    [
        ("wieght", "5", "weight=wieght"),
        ("Net weight", "5", "'weight=Net weight'"),
        ("Total kg", "5", "'weight=Total kg'"),
        ("Tömeg", "5.5", "'weight=Tömeg'"),
        ("Darab", "5", "quantity=Darab"),
        ("qty,cases", "24,2", "quantity=qty"),
        ("units,units/case", "24,12", "'quantity=units/case'"),
        ("weight,shipping_weight", "5,6", "weight=weight"),
        ("Max stack", "3", "'stackable=Max stack'"),
        ("weight,Load on top (kg)", "5,20", "'max_load=Load on top (kg)'"),
        ("Törékeny", "yes", "'fragile=Törékeny'"),
        ("Notes", "Glass - do not stack", "fragile=Notes"),
        ("can_rotate", "0", "upright=can_rotate"),
    ],
)
def test_a_doubtful_column_stops_the_order_and_names_the_flag(save, headers, cells, flag):
    path = save(table(headers, cells))
    [fault] = faults(path)
    assert f"--column {flag}" in fault
    last = headers.split(",")[-1]
    assert len(read_order(path, Dialect(column={"ignore": last})).boxes) in (1, 24)


@pytest.mark.parametrize(
    ("headers", "cells"),
    [
        ("Unit price", "5"),
        ("EAN", "4006381333931"),
        ("Country", "DE"),
        ("Line", "10"),
        ("Notes", "call first"),
        ("product_photos_qty", "3"),
        ("weight,Total weight", "5,5"),
        ("cases,Units per case", "1,12"),
        ("fragile,Load ID", "no,77"),
    ],
)
def test_a_column_with_no_bearing_on_the_plan_gets_a_warning(save, headers, cells):
    order = read_order(save(table(headers, cells)))
    assert len(order.boxes) == 1
    assert "columns that are not read" in order.warnings[0]


def test_named_columns_make_a_header_and_outrank_the_rest(save):
    path = save("Hossz (cm);Szél_cm;Magas;qty;Darab;Brutto\n40;30;20;99;2;5,5\n")
    column = {"length": "hossz (cm)", "width": "Szél_cm", "height_cm": "Magas", "qty": "Darab"}
    first, _ = read_order(path, Dialect(column={**column, "weight": "Brutto"})).boxes
    assert (first.size, first.weight) == ((400, 300, 200), 5.5)
    assert "found 'Hossz (cm)', 'Szél_cm'" in faults(path)[0]
    assert "--column length=HEADER" in faults(path)[0]


def test_a_named_column_must_be_there(save):
    [fault] = faults(save(table("qty", "2")), column=["quantity=Darab"])
    assert "no column is headed 'Darab'" in fault


@pytest.mark.parametrize(
    ("column", "cause"), [("qty", "must be NAME=HEADER"), ("hue=x", "not one of"), (3, "must map")]
)
def test_a_bad_name_for_a_column(column, cause):
    with pytest.raises(InputError, match=cause):
        Dialect(column=column)
