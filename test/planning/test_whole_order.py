from dataclasses import replace

import pytest

from palletizer_ros import Arm, Box, InputError, Options, Pallet, Palletizer, Placement, Rules, plan
from palletizer_ros.checking import check_plan
from palletizer_ros.generated import generate
from palletizer_ros.planning import _kernel, budget

ONLINE = Options(mode="online", effort=0.02)


def boxes(count, length, width, height, name="b", **more):
    return [
        Box(id=f"{name}{n}", length=length, width=width, height=height, **more)
        for n in range(count)
    ]


def ids(stack):
    return [placement.box.id for placement in stack.placements]


def test_an_empty_order_gives_an_empty_plan():
    assert plan([]).stacks == plan([], options=ONLINE).stacks == ()


def test_a_reused_id_is_refused():
    with pytest.raises(InputError, match="'b0'"):
        plan(boxes(1, 100, 100, 100) * 2)


@pytest.mark.parametrize("mode", ["online", "offline"])
def test_a_box_that_can_never_fit_is_left_with_its_reason_and_the_rest_go_on(mode):
    order = [
        *boxes(1, 1300, 100, 100, "long"),
        *boxes(1, 100, 100, 1900, "tall"),
        *boxes(1, 100, 100, 100, "heavy", weight=1001),
        *boxes(2, 400, 300, 200),
    ]
    result = plan(order, options=Options(mode=mode, effort=0))
    assert [left.reason.split()[0] for left in result.unplaced] == ["longer", "taller", "heavier"]
    assert [ids(stack) for stack in result.stacks] == [["b0", "b1"]]


def test_online_the_last_pallet_ends_at_the_first_box_with_no_place():
    order = [*boxes(2, 1200, 800, 1000), *boxes(1, 100, 100, 100, "small")]
    result = plan(order, options=replace(ONLINE, max_pallets=1))
    assert [ids(stack) for stack in result.stacks] == [["b0"]]
    assert [left.reason.split(":")[0] for left in result.unplaced] == ["height", "max_pallets"]
    buffered = plan(order, options=replace(ONLINE, max_pallets=1, buffer=2))
    assert "small0" in ids(buffered.stacks[0])


@pytest.mark.parametrize(("preview", "buffer"), [(1, 1), (3, 1), (4, 2)])
def test_online_nothing_beyond_the_preview_reaches_a_decision(preview, buffer):
    order = generate("cartons", 3, 20)
    other_end = [*order[:12], *boxes(5, 60, 50, 40, "tiny")]
    options = replace(ONLINE, preview=preview, buffer=buffer, max_pallets=1)
    one, other = (plan(o, options=options).stacks[0].placements for o in (order, other_end))
    blind = 12 - preview + 1
    assert len(one) > blind
    assert one[:blind] == other[:blind]


@pytest.mark.parametrize("options", [ONLINE, Options(effort=0.03)])
def test_the_plan_does_not_depend_on_the_number_of_cores(options, monkeypatch):
    order = generate("crates", 1, 25)
    on_all = plan(order, options=options)
    monkeypatch.setattr(budget, "MAX_THREADS", 1)
    assert plan(order, options=options) == on_all


@pytest.mark.parametrize("options", [replace(ONLINE, buffer=2), Options(effort=0.01)])
@pytest.mark.parametrize("rules", [Rules(), Rules(max_acceleration=1, gap=10, tipping=True)])
def test_the_plan_does_not_depend_on_the_width_of_the_processors_vectors(options, rules):
    order, plans = generate("cartons", 2, 30), []
    for lanes in (4, 8, 16):
        _kernel.limit_lanes(lanes)
        plans.append(plan(order, rules=rules, options=options))
    assert plans[0] == plans[1] == plans[2]


@pytest.mark.parametrize(("preview", "buffer"), [(1, 1), (3, 1), (5, 3)])
def test_at_effort_0_a_plan_is_what_a_palletizer_gives_box_by_box(preview, buffer):
    options = Options(mode="online", effort=0, preview=preview, buffer=buffer)
    arm = Arm(gripper_length=300, gripper_width=220, start_corner="max-x-max-y")
    order = [*generate("cartons", 6, 150), *boxes(9, 90, 60, 40, "tiny")]
    palletizer, waiting, stacks = Palletizer(options=options, arm=arm), list(order), []
    while waiting:
        if isinstance(answer := palletizer.propose(waiting), Placement):
            palletizer.commit(answer)
            waiting.remove(answer.box)
        else:
            stacks.append(palletizer.stack)
            palletizer.change_pallet()
    assert stacks
    assert plan(order, options=options, arm=arm).stacks == (*stacks, palletizer.stack)


@pytest.mark.parametrize("options", [ONLINE, Options(effort=0.02)])
def test_no_plan_hangs_on_how_python_rounds_a_sum(options, monkeypatch):
    """From Python 3.12 on, `sum` rounds floats otherwise. Whole numbers come out the same."""
    plain_sum = sum

    def exact_sum(numbers, start=0):
        numbers = list(numbers)
        assert all(number % 1 == 0 for number in numbers if isinstance(number, float))
        return plain_sum(numbers, start)

    order = generate("cartons", 4, 15)
    monkeypatch.setattr("builtins.sum", exact_sum)
    (stack,) = plan(order, options=options).stacks
    assert stack.weight == pytest.approx(plain_sum(box.weight for box in order))


def test_search_beats_scoring_alone():
    orders = [generate("crates", seed, 25) for seed in range(3)]
    scored, searched = (
        sum(plan(order, options=Options(effort=effort)).stacks[0].height for order in orders)
        for effort in (0, 0.1)
    )
    assert searched < scored


def test_offline_uses_the_fewest_pallets_and_keeps_crushable_boxes_on_top():
    order = [
        *boxes(4, 600, 400, 300, "eggs", weight=2, max_load=0),
        *boxes(8, 600, 400, 290, weight=9),
    ]
    (stack,) = plan(order, options=Options(effort=0.05)).stacks
    assert stack.height == 880
    assert {p.position[2] for p in stack.placements if p.box.max_load == 0} == {580}


def test_large_weak_boxes_go_on_top_even_though_they_would_make_the_best_floor():
    order = [
        *boxes(6, 600, 400, 280, "paper", weight=4, max_load=40),
        *boxes(26, 390, 290, 190, "rice", weight=13, max_load=200),
        *boxes(9, 310, 230, 270, "oil", weight=12, max_load=150),
    ]
    assert len(plan(order, options=Options(effort=0.05)).stacks) == 1


def test_one_pallet_leaves_out_the_box_that_would_cost_more_volume():
    order = [
        *boxes(1, 300, 300, 300, "odd"),
        *boxes(1, 900, 900, 450),
        *boxes(2, 900, 450, 450, "c"),
    ]
    cube = Pallet(length=900, width=900, height=900)
    result = plan(order, cube, options=Options(max_pallets=1, effort=0.2))
    assert [left.box.id for left in result.unplaced] == ["odd0"]


def test_a_heavy_first_box_moves_towards_the_centre():
    result = plan(boxes(1, 200, 200, 200, weight=500), options=Options(mode="online", effort=0))
    assert check_plan(result) == []
    assert result.stacks[0].placements[0].position == (185, 90, 0)


def test_offline_finds_a_place_when_the_arm_reaches_only_the_middle_of_the_deck():
    arm = Arm(reach=250, shoulder_x=600, shoulder_y=400, shoulder_z=400)
    result = plan([*boxes(1, 400, 300, 200), *boxes(1, 300, 300, 190, "c")], arm=arm)
    assert (check_plan(result), result.unplaced) == ([], ())


def test_the_acceleration_rule_changes_a_stack_that_would_not_stand_it():
    order = boxes(6, 200, 200, 300, weight=5)
    column = Pallet(length=200, width=200)
    still = plan(order, column, options=Options(effort=0))
    moved = plan(order, column, rules=Rules(max_acceleration=1.5), options=Options(effort=0))
    # Half the height times a/g must stay within the 82 mm from the centre to the inset edge.
    assert [len(result.stacks[0].placements) for result in (still, moved)] == [6, 3]


@pytest.mark.parametrize("rules", [Rules(), Rules(max_acceleration=1.5, gap=10)])
def test_offline_a_wide_gripper_changes_only_the_order_of_stacking(rules):
    order, options = generate("cartons", 7, 30), Options(effort=0.01)
    bare, gripped = (
        plan(order, rules=rules, options=options, arm=arm)
        for arm in (Arm(), Arm(gripper_length=600, gripper_width=400))
    )
    assert check_plan(replace(bare, arm=gripped.arm))
    assert check_plan(gripped) == []
    assert {(p.position, p.size) for p in gripped.stacks[0].placements} == {
        (p.position, p.size) for p in bare.stacks[0].placements
    }


def test_the_bounding_box_objective_builds_a_block():
    options = Options(objective="bounding-box", effort=0.05)
    order = [*boxes(3, 400, 300, 200), *boxes(3, 400, 300, 100, "low")]
    assert plan(order, options=options).stacks[0].compactness == 1


@pytest.mark.parametrize("mode", ["online", "offline"])
def test_progress_rises_to_one_and_a_stop_still_places_every_box(mode):
    shares = []
    result = plan(
        generate("cartons", 0, 90),
        options=Options(mode=mode, effort=50),
        progress=shares.append,
        stop=lambda: True,
    )
    assert shares == sorted(shares)
    assert shares[-1] == 1
    assert sum(len(stack.placements) for stack in result.stacks) == 90
