from palletizer_ros import Box, Order


def box(name, length=400, sku=""):
    return Box(id=name, length=length, width=300, height=200, sku=sku)


def test_boxes_stand_for_listed_ones_by_id_first_and_then_by_size():
    order = Order(manifest=[box("a"), box("b"), box("c", 500)], gone=[box("x")])
    tally = order.tally([box("a"), box("y")])
    assert (tally.missing, tally.extra) == ((box("c", 500),), (box("y"),))


def test_a_measured_box_stands_for_a_listed_one_within_the_tolerance():
    order, came = Order(manifest=[box("a")]), [box("x", 402)]
    assert order.tally(came).extra == tuple(came)
    assert order.tally(came, size_tolerance=3).extra == ()


def test_a_box_of_another_sku_or_size_is_extra_whatever_its_id():
    order = Order(manifest=[box("a", sku="tea"), box("b")])
    tally = order.tally([box("a", sku="rice", length=400), box("b", 500)], size_tolerance=0)
    assert [left.id for left in tally.missing] == ["a"]
    assert [left.id for left in tally.extra] == ["b"]


def test_with_no_manifest_nothing_is_extra():
    assert Order().tally([box("a")]).extra == ()
