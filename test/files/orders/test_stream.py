import pytest

from palletizer_ros.files import read_orders, read_stream
from palletizer_ros.model import InputError

MIXED = "order_id,id,l,w,h,qty\nA,a,400,300,200,2\nB,b,400,300,200,1\nA,c,400,300,200,1\n"


def named(boxes):
    return [(box.order_id, box.id) for box in boxes]


def test_a_stream_keeps_the_files_order_and_each_boxs_order(save):
    stream = read_stream(save(MIXED))
    assert named(stream.boxes) == [("A", "a-1"), ("A", "a-2"), ("B", "b"), ("A", "c")]
    assert stream.warnings == ()


def test_orders_that_are_read_apart_get_their_ids_only_if_asked(save):
    assert {box.order_id for order in read_orders(save(MIXED)) for box in order.boxes} == {""}
    assert named(read_orders(save(MIXED), order_ids=True)[1].boxes) == [("B", "b")]


@pytest.mark.parametrize(("header", "cell", "order_id"), [("order no", "7", "7"), ("sku", "x", "")])
def test_a_lone_order_has_an_id_only_if_the_file_gives_one(save, header, cell, order_id):
    stream = read_stream(save(f"{header},l,w,h\n{cell},400,300,200\n"))
    assert (stream.name, stream.boxes[0].order_id) == ("order", order_id)


def test_sheets_are_orders_and_ids_that_they_share_are_told_apart(save_sheets):
    rows = [["id", "l", "w", "h"], ["a", 400, 300, 200]]
    stream = read_stream(save_sheets(Bonn=[*rows, ["b", 400, 300, 200]], Köln=rows))
    assert named(stream.boxes) == [("Bonn", "Bonn:a"), ("Bonn", "b"), ("Köln", "Köln:a")]
    assert "'Bonn:a'" in stream.warnings[0]


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("B,d,400,wide,200,1", "line 5, column 4"),
        (f"{'B' * 129},d,400,300,200,1", "has 129 characters"),
        ("B,c,400,300,200,1\nB,A:c,400,300,200,1", "used more than once: 'A:c'"),
    ],
)
def test_a_fault_in_any_order_stops_the_stream(save, row, cause):
    with pytest.raises(InputError, match=cause):
        read_stream(save(MIXED + row))
