from dataclasses import replace
from itertools import cycle, islice

import pytest

from palletizer_ros import Box, Options, Pallet, Palletizer, Rules, plan
from palletizer_ros.generated import as_measured, generate
from palletizer_ros.planning.kinds import Kinds

LOOSE = Rules(size_tolerance=3, gap=10)


def boxes(*sizes, sku=""):
    return [
        Box(id=f"{sku}{n}", length=length, width=width, height=height, weight=5, sku=sku)
        for n, (length, width, height) in enumerate(sizes)
    ]


def test_boxes_that_agree_are_one_kind_with_their_mean_size_whichever_way_they_lie():
    order = boxes((402, 299, 201), (301, 398, 199), (400, 300, 200), (400, 300, 210))
    assert Kinds(order, 3).sizes() == [(400, 300, 200)] * 3 + [(400, 300, 210)]


def test_a_kind_never_creeps_past_the_tolerance_of_one_of_its_boxes():
    order = boxes(*[(400, 300, 200)] * 20, (406, 300, 200), (412, 300, 200))
    assert [length for length, _, _ in Kinds(order, 3).sizes()] == [403] * 21 + [412]


def test_the_size_of_each_kind_is_learnt_from_the_stream():
    true = list(islice(cycle(boxes((347, 233, 291), (412, 266, 158), (347, 233, 271))), 150))
    learnt = Kinds(as_measured(true, seed=0), 3).sizes()
    assert learnt == [box.size for box in true]


def test_a_sku_settles_between_two_kinds_that_would_both_take_a_box():
    tea, rice = boxes((400, 300, 200), (404, 300, 200), sku="tea"), boxes((407, 300, 200), sku="r")
    order = [tea[0], *rice, tea[1]]
    assert Kinds(order, 3).sizes()[2][0] == 402
    assert Kinds([replace(box, sku="") for box in order], 3).sizes()[2][0] == 406


@pytest.mark.parametrize("mode", ["online", "offline"])
def test_a_box_that_contradicts_its_sku_is_planned_as_measured_with_a_warning(mode):
    order = boxes((401, 300, 200), (399, 300, 200), (400, 300, 231), (400, 300, 200), sku="tea")
    result = plan(order, rules=LOOSE, options=Options(mode=mode, effort=0))
    (odd,) = (p for p in result.stacks[0].placements if p.box.id == "tea2")
    assert sorted(odd.size) == [231, 300, 400]
    assert result.warnings == (
        "box 'tea2' measures 400 × 300 × 231 mm, but others of SKU 'tea' are 400 × 300 × 200 mm; "
        "it is planned as measured",
    )
    palletizer = Palletizer(rules=LOOSE, history=order[:2])
    assert [palletizer.doubt_about(box) for box in order[2:]] == [*result.warnings, None]


def test_a_palletizer_made_from_stored_state_learns_the_same_sizes():
    settings = {
        "pallet": Pallet(height=700),
        "rules": replace(LOOSE, max_acceleration=1.5, tipping=True),
        "options": Options(effort=0.01, preview=3, buffer=2),
    }
    waiting = list(as_measured(generate("cartons", 5, 22), seed=1))
    running = Palletizer(**settings)
    for _ in range(20):
        restored = Palletizer(**settings, placements=running.placements, history=running.history)
        answer = running.place_next(waiting)
        assert restored.propose(waiting) == answer
        waiting.remove(answer.box)
    assert any(sorted(p.size) != sorted(p.box.size) for p in running.placements)
