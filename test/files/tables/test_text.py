import sys

import pytest
from sample_orders import faults

from palletizer_ros.files import Dialect, read_order
from palletizer_ros.files.tables.text import MAX_FILE_SIZE


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ["Müsli"]),
        ("cp1252", ["Äpfel", "Größe L", "café crème", "piñón", "ração", "12° – 5 €"]),
        ("gbk", ["苹果"]),
        ("gbk", ["饼干", "洗衣液", "茉莉花茶", "A4纸"]),
        ("cp950", ["餅乾", "洗衣精", "蘋果"]),
        ("cp932", ["りんご", "段ボール", "洗剤"]),
        ("cp949", ["사과", "과자", "세제", "종이 상자", "라면", "우유"]),
        ("cp1251", ["Печенье", "Чай", "молоко"]),
        ("cp1250", ["Mąka", "Żółty ser", "śledź"]),
        ("cp850", ["Käse", "Äpfel", "Müsli"]),
        ("mac_roman", ["Käse", "Äpfel", "Müsli"]),
    ],
)
def test_legacy_code_pages_are_found_and_told(save, encoding, names):
    text = "id,length,width,height\n" + "".join(f"{name},400,300,200\n" for name in names)
    order = read_order(save(text.encode(encoding)))
    assert [box.id for box in order.boxes] == names
    assert "--encoding" in order.warnings[0]


@pytest.mark.parametrize(
    ("encoding", "header"),
    [("gbk", "长,宽,高"), ("cp950", "長,寬,高"), ("cp949", "길이,너비,높이")],
)
def test_a_header_tells_its_code_page(save, encoding, header):
    [box] = read_order(save(f"{header}\n400,300,200\n".encode(encoding))).boxes
    assert box.size == (400, 300, 200)


def test_without_charset_normalizer_only_a_rare_code_page_needs_its_flag(save, monkeypatch):
    monkeypatch.setitem(sys.modules, "charset_normalizer", None)
    usual = save("id,l,w,h\nKäse,400,300,200\n".encode("cp1252"))
    assert read_order(usual).boxes[0].id == "Käse"
    rare = save("id,l,w,h\nกล่องนม ชาไทย,400,300,200\n".encode("cp874"))
    assert faults(rare) == ["FILE: is in no encoding that could be found; give --encoding"]
    assert read_order(rare, Dialect(encoding="cp874")).boxes[0].id == "กล่องนม ชาไทย"


def test_a_given_encoding_is_used(save):
    path = save("id,l,w,h\nγάλα,400,300,200\n".encode("cp1253"))
    order = read_order(path, Dialect(encoding="cp1253"))
    assert (order.boxes[0].id, order.warnings) == ("γάλα", ())


def test_damaged_utf8_is_not_taken_for_a_code_page(save):
    path = save("编号,长,宽,高\n".encode() + b"K\xe4se,400,300,200\n")
    assert faults(path)[0].startswith("FILE, line 2: is not valid utf-8")


def test_a_missing_file_and_one_past_the_size_limit(tmp_path):
    path = tmp_path / "order.csv"
    assert faults(path) == ["FILE: cannot be read: No such file or directory"]
    with path.open("wb") as file:
        file.truncate(MAX_FILE_SIZE + 1)
    assert faults(path) == ["FILE: is larger than the limit of 50 MB"]
