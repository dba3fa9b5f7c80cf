import numpy as np
import pytest

from palletizer_ros import Box, Options, Pallet, Palletizer, Rules, plan
from palletizer_ros.checking import check_plan
from palletizer_ros.generated import generate
from palletizer_ros.planning.paper.breeding import cross, mutate
from palletizer_ros.planning.paper.pheromones import Pheromones

POINT = Options(algorithm="paper-point")


def cubes(count):
    return [Box(id=f"b{n}", length=100, width=100, height=100) for n in range(count)]


def test_the_point_strategy_makes_a_row_then_a_layer_then_goes_up():
    (stack,) = plan(cubes(7), Pallet(length=300, width=200), options=POINT).stacks
    rows = [(x, y, 0) for y in (0, 100) for x in (0, 100, 200)]
    assert [p.position for p in stack.placements] == [*rows, (0, 0, 100)]
    assert [p.box for p in stack.placements] == cubes(7)


def test_a_box_makes_three_points_and_false_ones_are_dropped():
    palletizer = Palletizer(Pallet(length=150, width=200), options=POINT)
    first, second, third = cubes(3)
    palletizer.place(first)
    assert palletizer.free_points() == [(0, 0, 100), (0, 100, 0), (100, 0, 0)]
    palletizer.place(second)
    palletizer.place(third)
    assert (100, 0, 100) not in palletizer.free_points()  # it would hang in the air
    assert (0, 0, 200) in palletizer.free_points()


def boxes(count, length, width, height):
    return [
        Box(id=f"{length}x{width}-{n}", length=length, width=width, height=height)
        for n in range(count)
    ]


def positions(order, pallet, **rules):
    result = plan(order, pallet, rules=Rules(**rules), options=POINT)
    assert check_plan(result) == []
    return [p.position for p in result.stacks[0].placements]


def test_a_low_top_is_used_before_a_high_row_goes_on():
    order = [*boxes(1, 200, 100, 300), *cubes(4)]
    found = positions(order, Pallet(length=300, width=100))
    assert found[1:] == [(200, 0, 0), (200, 0, 100), (200, 0, 200), (0, 0, 300)]


def test_a_box_may_lie_across_several_level_tops():
    order = [*cubes(3), *boxes(1, 300, 100, 50)]
    assert positions(order, Pallet(length=300, width=100))[-1] == (0, 0, 100)


def test_a_box_stands_only_where_that_does_not_raise_the_stack():
    first, second = boxes(2, 300, 200, 100)
    tall = Box(id="tall", length=300, width=200, height=300, upright=True)
    palletizer = Palletizer(Pallet(length=400, width=200), rules=Rules(tipping=True), options=POINT)
    assert palletizer.copy().place(first).size == (300, 200, 100)
    palletizer.place(tall)
    beside = palletizer.place(second)
    assert (beside.position, beside.size) == ((300, 0, 0), (100, 200, 300))


@pytest.mark.parametrize(("length", "width", "gap"), [(400, 300, 0), (410, 300, 10)])
def test_of_equally_fit_orientations_the_one_that_fills_the_space_wins(length, width, gap):
    found = positions(boxes(2, 300, 200, 100), Pallet(length=length, width=width), gap=gap)
    assert found == [(0, 0, 0), (200 + gap, 0, 0)]


def test_the_stack_starts_at_the_decks_corner_and_may_hang_over_the_far_edges():
    found = positions(cubes(2), Pallet(length=190, width=100), deck_overhang=80)
    assert found == [(0, 0, 0), (100, 0, 0)]


def test_the_colony_turns_a_kind_together_to_make_a_solid_block():
    order = [*boxes(12, 500, 400, 300), *boxes(8, 600, 250, 200)]
    options = Options(algorithm="paper-aco", effort=0.3)
    result = plan(order, Pallet.parse("paper"), rules=Rules(tipping=True), options=options)
    assert result.stacks[0].compactness == 1
    assert check_plan(result) == []


def test_the_colony_beats_the_point_strategy():
    order, pallet = generate("crates", 2, 20), Pallet.parse("paper")
    point, colony = (
        plan(order, pallet, rules=Rules(tipping=True), options=options).stacks[0].compactness
        for options in (POINT, Options(algorithm="paper-aco"))
    )
    assert colony > point + 0.05


def two_turns(kinds):
    allowed = np.zeros((kinds, 6), bool)
    allowed[:, :2] = True
    return allowed


def test_pheromones_follow_the_papers_updates():
    pheromones = Pheromones(np.array([0, 1]), two_turns(2))
    route = np.array([[1, 0], [0, 1]])
    pheromones.reinforce(route, 0.5, previous=np.array([[0, 0], [1, 0]]))
    assert pheromones.follows == pytest.approx(np.array([[0.85, 0.85], [1, 0.85], [0.85, 1]]))
    assert pheromones.turns[:, :3] == pytest.approx(np.array([[0.9, 0.98, 0], [1.11, 0.9, 0]]))
    pheromones.discourage([route], ants=1)
    assert pheromones.follows[2] == pytest.approx([0.85, 0.85])


def test_boxes_of_a_kind_share_their_pheromones():
    pheromones = Pheromones(np.zeros(4, int), two_turns(1))
    pheromones.reinforce(np.array([[0, 0], [1, 0], [2, 0], [3, 1]]), 1)
    assert pheromones.follows.ravel() == pytest.approx([0.85 + 3 * 0.3, 0.85 + 0.3])
    assert pheromones.turns[0, :2] == pytest.approx([0.9 + 0.12, 0.9 + 0.04])


def test_ants_follow_the_trails_and_turn_a_kind_one_way():
    kinds = np.array([0, 1, 0, 1, 0, 1])
    pheromones = Pheromones(kinds, two_turns(2))
    pheromones.follows[:] = [[1, 1e-9], [1e-9, 1], [1e-9, 1]]
    pheromones.turns[1, 0] = 1e-9
    for route in pheromones.walk(np.random.default_rng(0)):
        assert sorted(route[:, 0]) == list(range(6))
        assert kinds[route[:, 0]].tolist() == [1, 1, 1, 0, 0, 0]
        assert route[:, 1].tolist() in ([1, 1, 1, 0, 0, 0], [1] * 6)


def test_offspring_have_each_box_once_in_an_allowed_orientation():
    kinds, allowed, random = np.arange(9) % 3, two_turns(3), np.random.default_rng(0)
    one, other, *_ = Pheromones(kinds, allowed).walk(random)
    seen = set()
    for _ in range(200):
        one = mutate(cross(one, other, random), kinds, allowed, random)
        assert sorted(one[:, 0]) == list(range(9))
        assert set(one[:, 1]) <= {0, 1}
        seen.add(one.tobytes())
    assert len(seen) > 50


def test_the_colony_gives_its_best_figure_after_each_round():
    order, options = generate("crates", 1, 12), Options(algorithm="paper-aco", effort=0.1)
    (stack,) = plan(order, options=options).stacks
    assert len(stack.rounds) == 10
    assert list(stack.rounds) == sorted(stack.rounds)
    assert stack.rounds[-1] == pytest.approx(stack.compactness, abs=1e-4)
    assert plan(order, options=POINT).stacks[0].rounds == ()
