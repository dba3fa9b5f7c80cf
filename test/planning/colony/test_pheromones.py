from handmade import put

from palletizer_ros import Arm, Box, Options, Pallet, Palletizer, Rules, plan
from palletizer_ros.generated import generate
from palletizer_ros.planning._kernel import Move, Packing, Sight
from palletizer_ros.planning.colony import Pheromones, live, pheromones
from palletizer_ros.planning.points import load_weights
from palletizer_ros.planning.site import Site

SITE = Site(pallet=Pallet(), rules=Rules(), arm=Arm())
BOX = Box(id="a", length=400, width=300, height=200)


def fitness_by_turn(laid):
    (item,) = SITE.items([BOX])
    packing = Packing(SITE.rulebook, SITE.size, load_weights()["offline"].networks)
    packing.expect([item], Sight(1, 1, 1, closed=True))
    packing.trails = laid.trails([item.kind])
    return [
        packing.explain(Move((0, 0, 0), tuple(item.turned(turn)), turn=turn))[0] for turn in (0, 1)
    ]


def test_a_trail_makes_its_band_and_orientation_fitter_until_it_evaporates():
    laid = Pheromones(1800)
    bare = fitness_by_turn(laid)
    laid.deposit([Move((0, 0, 0), (300, 400, 200), turn=1)])
    straight, turned = (now - then for now, then in zip(fitness_by_turn(laid), bare, strict=True))
    assert 0 < straight < turned
    for _ in range(60):
        laid.evaporate()
    assert fitness_by_turn(laid) == bare


def test_a_trail_in_another_band_does_not_draw_a_box_to_the_deck():
    laid = Pheromones(1800)
    bare = fitness_by_turn(laid)
    laid.deposit([Move((0, 0, 900), (300, 400, 200), turn=1)])
    assert fitness_by_turn(laid)[0] == bare[0]


def test_a_kind_that_was_left_over_comes_sooner():
    laid = Pheromones(1800)
    laid.hasten({1: 1.0, 2: 0.2})
    assert laid.urge(1) > laid.urge(2) > laid.urge(3) == 0


def test_the_pheromones_steer_the_offline_search(monkeypatch):
    order, options = generate("cartons", 1, 40), Options(effort=0.05)
    guided = plan(order, options=options)
    monkeypatch.setattr(pheromones, "POWER", 0)
    assert plan(order, options=options) != guided


def test_live_the_trails_of_earlier_decisions_are_found_again_from_the_pallet():
    load = [put(str(x), (x, 0, 0), (300, 400, 200), weight=0) for x in (0, 300)]
    palletizer = Palletizer(placements=load)
    unsearched = Palletizer(placements=load, options=Options(effort=0))
    place = put("a", (600, 0, 0), (300, 400, 200), weight=0)
    assert palletizer.explain(place).fitness > unsearched.explain(place).fitness + 0.3


def test_live_the_ants_routes_can_win_the_race(monkeypatch):
    order, low = generate("grid", 2, 30), Pallet(height=700)
    options = Options(mode="online", effort=0.1, preview=6)
    with_ants = plan(order, low, options=options)
    monkeypatch.setattr(live, "ROUTES", 0)
    assert plan(order, low, options=options) != with_ants
