"""Pushing versions of a stack that have the errors of a real line."""

from dataclasses import replace
from random import Random

import pytest

from palletizer_ros import Arm, Box, Options, Pallet, Palletizer, Placement, Rules, Stack, plan
from palletizer_ros.checking import check_plan
from palletizer_ros.checking.physics import falls
from palletizer_ros.generated import as_measured, generate
from palletizer_ros.planning import _kernel, shaking
from palletizer_ros.planning.budget import Budget
from palletizer_ros.planning.colony import steadying
from palletizer_ros.planning.colony.job import Job
from palletizer_ros.planning.points import load_weights
from palletizer_ros.planning.shaking import FALLEN, Shaker, shaker_for
from palletizer_ros.planning.site import Site
from palletizer_ros.planning.vetting import Vetting

LINE = Rules(gap=10, max_acceleration=1.5, size_tolerance=3)
ALMOST_EXACT = replace(LINE, size_tolerance=1)


def put(name, position, size, weight=5):
    box = Box(id=str(name), length=size[0], width=size[1], height=size[2], weight=weight)
    return Placement(box=box, position=position, size=size)


def column(width, count, *, x=100, z=0, height=200):
    return [put(f"{x} {n}", (x, 100, z + n * height), (width, 400, height)) for n in range(count)]


def shaker_of(placements, rules=LINE, draws=16):
    site = Site(pallet=Pallet(height=2400), rules=rules, arm=Arm())
    moves, items = list(map(site.move, placements)), list(map(site.placed_item, placements))
    return Shaker(site=site, seen=items, draws=draws, seed=0, budget=Budget(work=0)), moves, items


def shifts(placements, rules=ALMOST_EXACT):
    shaker, moves, items = shaker_of(placements, rules)
    upsets = _kernel.shake(shaker.site.rulebook, moves, items, items, seed=0, draws=4, threads=1)
    return [upset.shift for upset in upsets]


def risk(placements):
    shaker, moves, items = shaker_of(placements)
    return shaker.verdict(moves, items).risk


@pytest.mark.parametrize(("width", "count"), [(150, 4), (200, 6), (300, 9)])
def test_a_column_falls_at_the_acceleration_at_which_it_topples(width, count):
    toppling = 9.81 * width / (200 * count)

    def at(share):
        rules = replace(ALMOST_EXACT, max_acceleration=share * toppling)
        return shifts(column(width, count), rules)

    assert max(at(0.9)) < 10
    assert min(at(1.25)) > FALLEN


@pytest.mark.parametrize("count", [2, 4])
def test_a_column_on_a_step_falls_if_it_does_in_mujoco(count):
    slabs = [put("a", (0, 0, 0), (95, 330, 100), 40), put("b", (95, 0, 0), (95, 330, 96), 40)]
    stack = [*slabs, *(put(n, (0, 0, 100 + 260 * n), (190, 330, 260), 6) for n in range(count))]
    fell = bool(falls(Stack(pallet=Pallet(), placements=stack), 1.5))
    assert fell == (count == 4)
    assert [shift > FALLEN for shift in shifts(stack)] == [fell] * 4


def test_a_column_is_caught_by_steady_neighbours_on_both_sides():
    slim = column(140, 6, x=410)
    walls = [put(x, (x, 100, 0), (400, 400, 1200), 200) for x in (0, 560)]
    assert min(shifts(slim)) > FALLEN
    assert max(shifts([*walls, *slim])) < 20


def test_a_bridge_on_columns_of_two_kinds_is_riskier_than_on_columns_of_one():
    def bridged(other_height):
        legs = column(95, 4, height=60) + column(
            95, 240 // other_height, x=195, height=other_height
        )
        heavy = [replace(leg, box=replace(leg.box, weight=40 + n)) for n, leg in enumerate(legs)]
        tower = column(190, 4, z=240, height=245)
        top = [replace(box, box=replace(box.box, id=f"t{n}")) for n, box in enumerate(tower)]
        return risk([*heavy, *top])

    assert bridged(40) > bridged(60) + 0.05


def test_the_verdict_names_the_top_of_the_column_that_falls():
    shaker, moves, items = shaker_of([*column(140, 6), *column(400, 6, x=600)])
    verdict = shaker.verdict(moves, items)
    assert (verdict.risk, verdict.loosest) == (1, 5)


def test_shaking_does_not_depend_on_the_width_of_the_processors_vectors():
    order = list(as_measured(generate("cartons", 1, 25), 1))
    stack = plan(order, rules=LINE, options=Options(mode="online", effort=0)).stacks[0].placements
    found = []
    for lanes in (4, 8, 16):
        _kernel.limit_lanes(lanes)
        found.append(shifts(stack, LINE))
    assert found[0] == found[1] == found[2]
    assert len(set(found[0])) == 4


def test_only_a_search_shakes_and_only_where_the_pallet_moves():
    def shakes(rules, effort):
        site = Site(pallet=Pallet(), rules=rules, arm=Arm())
        return shaker_for(site, [], effort=effort, seed=0, budget=Budget(work=0)) is not None

    assert shakes(LINE, 0.01)
    assert not shakes(LINE, 0)
    assert shakes(replace(LINE, size_tolerance=0), 1)
    assert not shakes(replace(LINE, max_acceleration=0), 1)


def test_exact_sizes_are_shaken_with_the_errors_of_a_millimetres_tolerance():
    stack = column(150, 4)
    found = shifts(stack, replace(LINE, size_tolerance=0))
    assert found == shifts(stack, ALMOST_EXACT)
    assert len(set(found)) == 4


def test_vetting_passes_over_a_move_that_would_fell_a_column():
    slim, wide = column(140, 5), column(400, 2, x=600)
    felling = put("felling", (100, 100, 800), (140, 400, 400))
    safe = replace(felling, position=(700, 100, 400))
    shaker, moves, items = shaker_of([*slim[:4], *wide, felling, safe])
    vetting = Vetting(shaker=shaker, moves=moves[:-2], items=items[:-2])
    candidates = list(zip(moves[-2:], items[-2:], strict=True))
    assert vetting.choice(candidates) is moves[-1]
    assert vetting.choice(candidates[:1]) is None
    assert vetting.dared(candidates) is moves[-1]


def test_a_catalogues_steps_between_boxes_of_one_kind_are_taken_for_real():
    def takes_a_bridge(weights):
        # Both columns are planned 600 mm high. One is given as 606, and the other as 594.
        placements = [
            Placement(
                box=Box(id=f"{x} {n}", length=150, width=400, height=given, weight=weight),
                position=(x, 0, 200 * n),
                size=(150, 400, 200),
                size_tolerance=3,
            )
            for x, given in ((0, 202), (160, 198))
            for n, weight in enumerate(weights)
        ]
        palletizer = Palletizer(
            Pallet(length=310, width=400),
            rules=LINE,
            options=Options(mode="online", effort=0),
            placements=placements,
        )
        bridge = Box(id="bridge", length=400, width=310, height=100, weight=1)
        return isinstance(palletizer.place(bridge), Placement)

    assert takes_a_bridge((20.01, 19.98, 20.03))
    assert not takes_a_bridge((20, 20, 20))


def test_a_box_that_lacks_only_the_margin_goes_on_if_shaking_shows_that_it_stands():
    # Walls leave the column no room to swing, which the margin does not know.
    slabs = [put(x, (x, 0, 0), (95, 330, 100), 40) for x in (310, 405)]
    carton = Box(id="next", length=330, width=190, height=150, weight=6)
    tower = [put(f"t{n}", (310, 0, 100 + 260 * n), (190, 330, 260), 6) for n in range(3)]
    walls = [put(x, (x, 0, 0), (300, 330, 1100), 200) for x in (0, 510)]

    def answer(neighbours, effort):
        fragile = [replace(p, box=replace(p.box, max_load=0)) for p in neighbours]
        palletizer = Palletizer(
            Pallet(length=810, width=330),
            rules=LINE,
            options=Options(mode="online", effort=effort),
            placements=[*fragile, *slabs, *tower],
        )
        return palletizer.place(carton)

    low = [put(x, (x, 0, 0), (300, 330, 100), 20) for x in (0, 510)]
    assert answer(walls, 0).reason.startswith("size_tolerance:")
    assert answer(walls, 0.2).position == (310, 0, 880)
    assert answer(low, 0.2).reason.startswith("size_tolerance:")


def test_offline_a_stack_that_sways_has_its_loosest_boxes_put_elsewhere(monkeypatch):
    order = list(as_measured(generate("cartons", 3, 40), 3))
    options, pallet = Options(effort=0.02, max_pallets=1), Pallet(height=2400)

    def risk_of_plan():
        result = plan(order, pallet, rules=LINE, options=options)
        assert check_plan(result) == []
        shaker, moves, items = shaker_of(result.stacks[0].placements, draws=32)
        return shaker.verdict(moves, items).risk

    # A stricter idea of harm than the shipped one makes so small a stack risky.
    monkeypatch.setattr(shaking, "HARMLESS", 3)
    monkeypatch.setattr(shaking, "FALLEN", 7)
    monkeypatch.setattr(shaking, "DRAWS", 200)
    steadied = risk_of_plan()
    monkeypatch.setattr(steadying, "RISK", 1)
    assert risk_of_plan() > steadied + 0.2


def test_offline_loose_boxes_are_taken_off_however_many_there_are():
    """Fifteen columns, each of which falls until it has lost its top box."""
    corners = [(x, y) for x in range(0, 1200, 240) for y in (0, 270, 540)]
    towers = [put((x, y, z), (x, y, z), (100, 250, 400)) for x, y in corners for z in (0, 400)]
    shaker, moves, items = shaker_of(towers)
    job = Job(
        site=shaker.site,
        items=items,
        worths={},
        leanings={},
        networks=load_weights()["moving-offline"].networks,
        interlock=0,
        random=Random(0),
        budget=shaker.budget,
        shaker=shaker,
    )
    still = replace(job, site=Site(pallet=shaker.site.pallet, rules=Rules(), arm=Arm()))
    stack = still.packing((1200, 800), 2400, items, 1)
    stack.build([_kernel.Move(move.position, move.size, kind=items[0].kind) for move in moves])
    assert len(stack.layout) == 30
    steadied = steadying.steadied(still, stack, (1200, 800))
    assert len(steadied.layout) >= 15
    assert steadying.is_steady(job, steadied.moves)
