from handmade import put, stack_of

from palletizer_ros.files.report.loads import most_burdened


def column(*boxes):
    return stack_of(
        *(
            put(name, (0, 0, 100 * level), (400, 300, 100), weight, sku=name.split("-")[0])
            for level, (name, weight) in enumerate(boxes)
        )
    )


def test_the_worst_box_of_each_kind_is_named_worst_first():
    first = column(("cans-1", 10), ("tissue-1", 1), ("cans-2", 10))
    second = column(("tissue-2", 1), ("unknown", 0), ("soap", 20), ("cans-3", 10))
    found = [(b.box.id, b.pallet, b.load, b.ratio) for b in most_burdened([first, second], 5)]
    assert found == [("tissue-2", 1, 30, 30), ("cans-1", 0, 11, 1.1), ("soap", 1, 10, 0.5)]
    assert len(most_burdened([first, second], 5, count=1)) == 1


def test_none_is_named_where_nothing_is_carried():
    assert most_burdened([column(("cans", 10)), stack_of()], 5) == []
