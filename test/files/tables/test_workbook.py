import zipfile

import pytest
from sample_orders import BOXES, ROWS, faults

from palletizer_ros.files import read_order, read_orders
from palletizer_ros.model import InputError


def test_a_workbook_with_a_cover_sheet(save_sheets):
    order = read_order(save_sheets(Cover=[["For dock 3"]], Boxes=[["Order 7"], [], *ROWS]))
    assert order.boxes == BOXES
    assert "'Cover' has no length" in order.warnings[0]


def test_each_sheet_is_an_order(save_sheets):
    path = save_sheets(Monday=ROWS, Tuesday=ROWS[:2])
    assert [(o.name, o.boxes) for o in read_orders(path)] == [
        ("Monday", BOXES),
        ("Tuesday", BOXES[:1]),
    ]
    with pytest.raises(InputError, match="holds 2 orders"):
        read_order(path)


def test_a_formula_with_no_result_is_not_an_empty_cell(save_sheets):
    [fault] = faults(save_sheets(Boxes=[ROWS[0], ["a", 400, 300, 200, 5, "=E2*10"]]))
    assert fault.startswith("FILE, sheet 'Boxes', row 2, column 6 ('max_load'): holds a formula")


def test_a_workbook_that_unpacks_past_the_limit(tmp_path):
    with zipfile.ZipFile(tmp_path / "big.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as big:
        big.writestr("xl/worksheets/sheet1.xml", bytes(101_000_000))
    assert "unpacks to more than" in faults(tmp_path / "big.xlsx")[0]
