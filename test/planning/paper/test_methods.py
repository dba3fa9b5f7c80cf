import numpy as np
import pytest

from palletizer_ros import Box, Options, Pallet, Palletizer, Rules, plan
from palletizer_ros.generated import generate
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


def test_the_colony_beats_the_point_strategy():
    order, pallet = generate("crates", 2, 20), Pallet.parse("paper")
    point, colony = (
        plan(order, pallet, rules=Rules(tipping=True), options=options).stacks[0].compactness
        for options in (POINT, Options(algorithm="paper-aco"))
    )
    assert colony > point + 0.05


def test_pheromones_follow_the_papers_updates():
    allowed = np.zeros((2, 6), bool)
    allowed[:, :2] = True
    pheromones = Pheromones(allowed)
    route = np.array([[1, 0], [0, 1]])
    pheromones.reinforce(route, 0.5, previous=np.array([[0, 0], [1, 0]]))
    assert pheromones.follows == pytest.approx(np.array([[0.85, 0.85], [1, 0.85], [0.85, 1]]))
    assert pheromones.turns[:, :3] == pytest.approx(np.array([[0.9, 0.98, 0], [1.11, 0.9, 0]]))
    pheromones.discourage([route], ants=1)
    assert pheromones.follows[2] == pytest.approx([0.85, 0.85])
