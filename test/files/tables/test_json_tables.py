import json

from palletizer_ros.files import read_orders


def test_bed_bpp(save):
    def item(sequence, height):
        sizes = {"length/mm": 600, "width/mm": 400, "height/mm": height, "weight/kg": 6.125}
        return {"article": "rye-01", "id": "01", "product_group": "", **sizes, "sequence": sequence}

    document = {
        "001": {"item_sequence": {"2": item(2, 220), "1": item(1, 110)}, "properties": {}},
        "002": {"item_sequence": {"1": item(1, 90)}, "properties": {"target": "rollcontainer"}},
    }
    first, second = read_orders(save(json.dumps(document), "orders.json"))
    assert (first.name, second.name) == ("001", "002")
    assert [(box.id, box.sku, box.height, box.weight) for box in first.boxes] == [
        ("1", "rye-01", 110, 6.125),
        ("2", "rye-01", 220, 6.125),
    ]
    assert first.warnings == ()
    assert "rollcontainer" in second.warnings[0]
