from dataclasses import replace

import pytest

from palletizer_ros import Arm, Box, InputError, Options, Pallet, Palletizer, Placement, Rules
from palletizer_ros.generated import generate

SCORING = Options(effort=0)


def box(name, length=400, width=300, height=200, **more):
    return Box(id=name, length=length, width=width, height=height, **more)


def at(item, x, y, z):
    return Placement(box=item, position=(x, y, z), size=item.size)


@pytest.mark.parametrize("algorithm", ["tuned", "paper-point", "paper-aco"])
def test_a_palletizer_made_from_stored_state_gives_the_same_answers(algorithm):
    options = Options(algorithm=algorithm, effort=0.02, buffer=2)
    running, waiting = Palletizer(options=options), generate("cartons", 5, 16)
    for _ in range(12):
        answer = running.propose(waiting)
        restored = Palletizer(
            options=options, placements=running.placements, history=running.history
        )
        assert restored.propose(waiting) == running.propose(waiting) == answer
        running.commit(answer)
        waiting.remove(answer.box)


def test_a_copy_is_not_changed_by_the_original():
    original = Palletizer(options=SCORING)
    twin = original.copy()
    first = original.place(box("a"))
    assert twin.placements == ()
    assert twin.place(box("a")) == first


@pytest.mark.parametrize(
    ("position", "cause"),
    [((900, 0, 0), "outside"), ((100, 100, 0), "would rest at 200"), ((600, 0, 50), "rest at 0")],
)
def test_a_placement_that_cannot_be_is_refused_and_changes_nothing(position, cause):
    first = at(box("a"), 0, 0, 0)
    palletizer = Palletizer(placements=[first])
    with pytest.raises(InputError, match=cause):
        palletizer.commit(at(box("b"), *position))
    with pytest.raises(InputError, match=cause):
        palletizer.change_pallet([first, at(box("b"), *position)])
    assert palletizer.placements == (first,)


def test_a_box_comes_off_only_from_the_top():
    palletizer = Palletizer(placements=[at(box("a"), 0, 0, 0), at(box("b"), 0, 0, 200)])
    with pytest.raises(InputError, match="'a' is under 'b'"):
        palletizer.remove("a")
    assert palletizer.remove("b").box.id == "b"
    assert palletizer.resting_height(0, 0, 10, 10) == 200


def test_an_unreachable_place_is_not_offered_again_until_the_pallet_changes():
    palletizer = Palletizer(options=SCORING)
    offers = []
    for _ in range(6):
        offers.append(palletizer.propose([box("a")]))
        palletizer.mark_unreachable(offers[-1])
    assert len({offer.position for offer in offers}) == 6
    palletizer.change_pallet()
    assert palletizer.propose([box("a")]) == offers[0]


@pytest.mark.parametrize("effort", [0, 0.02])
def test_the_stack_starts_in_the_start_corner(effort):
    palletizer = Palletizer(arm=Arm(start_corner="max-x-max-y"), options=Options(effort=effort))
    first = palletizer.propose([box("a")])
    assert (first.position[0] + first.size[0], first.position[1] + first.size[1]) == (1200, 800)


@pytest.mark.parametrize("seed", range(12))
def test_the_first_boxes_leave_room_for_a_much_larger_one(seed):
    palletizer = Palletizer(rules=Rules(gap=10, max_acceleration=0.5), options=SCORING)
    for first in generate("cartons", seed, 7):
        palletizer.place(first)
    assert isinstance(palletizer.place(box("large", 590, 390, 150)), Placement)


def test_a_wide_gripper_grips_off_centre_beside_a_taller_box():
    wall = at(box("wall", 400, 400, 500), 0, 0, 0)
    palletizer = Palletizer(
        Pallet(length=600, width=400, height=500),
        arm=Arm(gripper_length=400, gripper_width=300),
        placements=[wall],
        options=SCORING,
    )
    assert palletizer.place(box("a", 400, 200, 100)).grip_offset == (50, 0)


@pytest.mark.parametrize(
    ("rule", "settings", "below", "coming"),
    [
        ("max_weight", {"pallet": Pallet(length=400, width=300, max_weight=8)}, {}, {}),
        ("height", {}, {"height": 1700}, {}),
        ("min_support", {}, {"length": 250}, {}),
        ("max_overhang", {"rules": Rules(min_support=0, max_overhang=0.1)}, {"length": 300}, {}),
        ("equilibrium", {"rules": Rules(min_support=0, max_overhang=1)}, {"length": 150}, {}),
        ("max_load", {}, {"max_load": 4}, {}),
        ("max_acceleration", {"rules": Rules(max_acceleration=2)}, {}, {"height": 1500}),
        ("cog_zone", {"rules": Rules(cog_zone=0.01)}, {"length": 300}, {}),
        ("reach", {"arm": Arm(reach=400)}, {}, {}),
    ],
)
def test_a_full_pallet_names_the_rule_that_blocks_the_box(rule, settings, below, coming):
    palletizer = Palletizer(
        **{"pallet": Pallet(length=400, width=300), **settings},
        placements=[at(box("a", weight=5, **below), 0, 0, 0)],
    )
    assert palletizer.place(box("b", weight=5, **coming)).reason.startswith(f"{rule}:")


def test_nothing_more_goes_on_a_box_that_is_already_overloaded():
    weak = box("weak", weight=5, max_load=1)
    palletizer = Palletizer(
        Pallet(length=400, width=300),
        placements=[at(weak, 0, 0, 0), at(replace(weak, id="on", max_load=None), 0, 0, 200)],
    )
    assert not isinstance(palletizer.place(box("b", weight=0.1)), Placement)


@pytest.mark.parametrize("algorithm", ["tuned", "paper-point"])
def test_an_unsafe_box_may_stick_out_and_gets_nothing_to_carry(algorithm):
    load = [at(box("out"), -8, 0, 0), at(box("on", 300), 0, 0, 200)]
    settings = {"options": Options(algorithm=algorithm, effort=0), "placements": load}
    pallet = Pallet(length=800, width=300, height=800)
    with pytest.raises(InputError, match="outside"):
        Palletizer(pallet, **settings)
    with pytest.raises(InputError, match="'other' is not on the pallet"):
        Palletizer(pallet, **settings, unsafe=["out", "other"])
    palletizer = Palletizer(pallet, **settings, unsafe=["out"])
    palletizer.mark_unreachable(at(box("elsewhere"), 0, 0, 2000))
    answers = [palletizer.place(box(str(number))) for number in range(5)]
    assert [answer.position[0] >= 392 for answer in answers[:4]] == [True] * 4
    assert not isinstance(answers[4], Placement)
    palletizer.remove("on")
    palletizer.remove("out")
    assert not palletizer.unsafe


@pytest.mark.parametrize("algorithm", ["tuned", "paper-aco"])
def test_a_stopped_search_gives_the_best_place_so_far(algorithm):
    options, looks = Options(algorithm=algorithm, effort=1000), []
    palletizer = Palletizer(options=options, placements=[at(box("a", 500, 330, 170), 0, 0, 0)])
    answer = palletizer.propose([box("b")], stop=lambda: looks.append(1) or len(looks) > 3)
    assert isinstance(answer, Placement)
    assert 3 < len(looks) < 10


def test_check_names_the_rule_that_a_place_would_break_and_changes_nothing():
    base = Box(id="base", length=400, width=400, height=200, weight=5)
    palletizer = Palletizer(placements=[Placement(box=base, position=(0, 0, 0), size=base.size)])
    on_top = Placement(box=replace(base, id="next"), position=(0, 0, 200), size=base.size)
    assert palletizer.check(on_top) == on_top
    assert palletizer.check(replace(on_top, position=(150, 0, 200))).reason.startswith(
        "min_support"
    )
    assert palletizer.check(replace(on_top, position=(0, 0, 100))).reason.startswith("height")
    assert len(palletizer.placements) == 1
