"""Stacks for a pallet that will be moved."""

from palletizer_ros import Box, Options, Pallet, Palletizer, Placement, Rules, Stack, plan
from palletizer_ros.checking import check_plan
from palletizer_ros.checking.physics import falls
from palletizer_ros.generated import generate

DECK = Pallet(length=190, width=330)
MOVED = Rules(max_acceleration=1.5, cog_zone=1)


def put(name, position, size, weight):
    box = Box(id=name, length=size[0], width=size[1], height=size[2], weight=weight)
    return Placement(box=box, position=position, size=size)


def floor(step):
    """Two heavy slabs, the second lower by `step` mm."""
    return [
        put("high", (0, 0, 0), (95, 330, 100), 40),
        put("low", (95, 0, 0), (95, 330, 100 - step), 40),
    ]


def column(count):
    return [put(f"c{n}", (0, 0, 100 + 260 * n), (190, 330, 260), 6) for n in range(count)]


def height_reached(step, rules):
    palletizer = Palletizer(DECK, rules=rules, options=Options(effort=0), placements=floor(step))
    return sum(isinstance(palletizer.place(p.box), Placement) for p in column(4))


def test_a_column_that_rocks_onto_a_lower_support_falls_where_a_level_one_stands():
    level, uneven = (Stack(pallet=DECK, placements=[*floor(step), *column(4)]) for step in (0, 4))
    assert falls(level, 1.5) == []
    assert "c3" in [fault.box_id for fault in falls(uneven, 1.5)]


def test_a_lower_support_carries_at_rest_but_steadies_nothing_on_the_move():
    assert height_reached(0, MOVED) == 4
    assert height_reached(4, MOVED) == 0
    assert height_reached(4, Rules(cog_zone=1)) == 4


def test_a_stack_that_already_leans_on_a_lower_support_is_kept_and_gets_no_higher():
    placements = (*floor(4), *column(2))
    palletizer = Palletizer(DECK, rules=MOVED, placements=placements)
    assert palletizer.placements == placements
    assert not isinstance(palletizer.place(column(3)[-1].box), Placement)


def test_a_planned_stack_stays_up_at_the_acceleration_that_it_was_planned_for():
    order, pallet = generate("cartons", 1, 40), Pallet(length=800, width=600, height=1500)
    options = Options(mode="online", effort=0.02, max_pallets=1)
    result = plan(order, pallet, rules=MOVED, options=options)
    assert result.stacks[0].height > 1000
    assert check_plan(result) == []
    assert falls(result.stacks[0], 1.5) == []
