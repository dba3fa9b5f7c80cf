from dataclasses import replace

import pytest
from handmade import put

from palletizer_ros import (
    Arm,
    Box,
    Close,
    Options,
    Order,
    Pallet,
    Palletizer,
    Put,
    Stations,
    Unplaced,
    Wait,
    plan,
)
from palletizer_ros.checking import check_plan
from palletizer_ros.generated import generate

LOW = Pallet(height=600)
LIVE = Options(mode="online", effort=0.01)


def box(name, order_id="", height=200):
    return Box(id=name, length=400, width=300, height=height, order_id=order_id)


def two(*loads, options=LIVE, orders=()):
    return Stations(
        (Palletizer(LOW, options=options, placements=load) for load in loads), orders=orders
    )


def slab(name, height, order_id=""):
    return [put(name, (0, 0, 0), (1200, 800, height), order_id=order_id)]


def test_a_second_pallet_fills_the_closed_ones_better():
    order = generate("cartons", 3, 500)

    def closed_fill(count):
        result = plan(order, LOW, options=replace(LIVE, effort=0, open_pallets=count))
        assert check_plan(result) == []
        fills = sorted(stack.fill for stack in result.stacks)[2:]
        return sum(fills) / len(fills)

    assert closed_fill(2) > closed_fill(1) + 0.02


@pytest.mark.parametrize("effort", [0, 0.02])
def test_an_order_with_one_station_is_stacked_as_in_a_cell_that_has_no_other(effort):
    def places(order_id, open_pallets):
        order = [replace(each, order_id=order_id) for each in generate("cartons", 5, 20)]
        result = plan(order, options=replace(LIVE, effort=effort, open_pallets=open_pallets))
        (stack,) = result.stacks
        return [(each.position, each.size) for each in stack.placements]

    assert places("A", 2) == places("A", 1)
    assert places("", 2) != places("", 1)


@pytest.mark.parametrize(
    ("order_id", "listed", "is_shared"),
    [("", 0, True), ("A", 0, False), ("A", 1, False), ("A", 2, True)],
)
def test_a_first_box_shares_only_if_its_order_may_take_the_other_station(
    order_id, listed, is_shared, monkeypatch
):
    asked, propose = [], Palletizer.propose

    def noted(palletizer, waiting, **keywords):
        asked.append(keywords["shared"])
        return propose(palletizer, waiting, **keywords)

    monkeypatch.setattr(Palletizer, "propose", noted)
    half = Box(id="half", length=1200, width=800, height=LOW.height // 2, order_id=order_id)
    manifest = [replace(half, id=f"listed-{n}") for n in range(listed)]
    stations = two([], [], orders=[Order(id=order_id, manifest=manifest)])
    assert isinstance(stations.propose([half]), Put)
    assert asked == [is_shared]


def test_the_steps_never_have_more_pallets_open_than_allowed():
    order = generate("cartons", 4, 120)
    result = plan(order, LOW, options=replace(LIVE, open_pallets=2))
    assert [placement.box for _, placement in result.sequence] == order
    spans = [
        (result.steps.index(index), len(order) - result.steps[::-1].index(index))
        for index in range(len(result.stacks))
    ]
    assert max(sum(first <= step < end for first, end in spans) for step in range(120)) == 2
    assert {stack.station for stack in result.stacks} == {0, 1}


def test_stations_made_from_stored_state_give_the_same_answers():
    options = replace(LIVE, preview=3, buffer=2)
    running, waiting = two([], [], options=options), generate("cartons", 5, 60)
    while isinstance(step := running.propose(waiting), Put) and len(waiting) > 1:
        restored = Stations(
            Palletizer(LOW, options=options, placements=each.placements, history=each.history)
            for each in running.palletizers
        )
        assert restored.propose(waiting) == step
        running.commit(step)
        waiting.remove(step.placement.box)
    assert all(palletizer.placements for palletizer in running.palletizers)


@pytest.mark.parametrize("first", [0, 1])
def test_the_oldest_pallet_has_the_first_pick_and_is_closed_though_another_is_fuller(first):
    stations = two([], [])
    stations.commit(Put(station=first, placement=slab("low", 450)[0]))
    stations.commit(Put(station=1 - first, placement=slab("high", 500)[0]))
    assert stations.propose([box("fits", height=100)]).station == first
    step = stations.propose([box("too tall")])
    assert (type(step), step.station) == (Close, first)


def test_a_pallet_that_the_history_has_forgotten_is_older_than_one_it_partly_knows():
    on_top = put("known", (0, 0, 450), (1200, 800, 50))
    stations = Stations(
        Palletizer(LOW, options=LIVE, placements=load, history=[on_top.box])
        for load in ([*slab("a", 450), on_top], slab("b", 450))
    )
    assert stations.propose([box("c")]).station == 1


def test_of_pallets_whose_age_is_not_known_the_fullest_is_closed():
    step = two(slab("a", 450), slab("b", 500)).propose([box("c")])
    assert isinstance(step, Close)
    assert (step.station, step.reason.split(":")[0]) == (1, "height")


def test_a_station_that_is_left_out_gets_no_box():
    stations = two(slab("a", 100), [])
    assert stations.propose([box("b")], without=[0]).station == 1
    assert "station 1 is not ready" in stations.propose([box("b")], without=[0, 1]).reason


def test_a_box_waits_while_other_orders_hold_the_stations_and_the_buffer_goes_on():
    loads = (slab("a", 100, "A"), slab("b", 100, "B"))
    waiting = [box("c", "C"), box("d", "B")]
    step = two(*loads).propose(waiting)
    assert isinstance(step, Wait)
    assert "station 0 has order 'A'" in step.reason
    assert two(*loads, options=replace(LIVE, buffer=2)).propose(waiting).station == 1


def test_an_order_leaves_the_spare_station_to_the_next_unless_its_list_is_long():
    load, waiting = slab("a", 450, "A"), [box("b", "A")]
    assert isinstance(two(load, []).propose(waiting), Close)
    long = Order(id="A", manifest=[box(str(n)) for n in range(60)])
    assert two(load, [], orders=[long]).propose(waiting).station == 1
    assert isinstance(two(load, [], orders=[long, Order(id="B")]).propose(waiting), Close)


def test_a_box_goes_to_the_empty_station_that_the_arm_can_serve():
    far = Arm(reach=300, shoulder_x=-2000)
    stations = Stations([Palletizer(options=LIVE, arm=far), Palletizer(options=LIVE)])
    assert stations.propose([box("a")]).station == 1
    assert isinstance(stations.propose([box("a")], without=[1]), Unplaced)


def test_one_palletizer_refuses_a_box_of_another_order():
    palletizer = Palletizer(placements=slab("a", 100, "A"), options=LIVE)
    assert palletizer.place(box("b", "B")).reason.startswith("order_id:")


@pytest.mark.parametrize("options", [Options(effort=0), LIVE, replace(LIVE, open_pallets=2)])
def test_orders_never_share_a_pallet_and_none_is_left_waiting(options):
    order = [box(str(n), "ABAC"[n % 4]) for n in range(8)]
    result = plan(order, options=options)
    assert (result.unplaced, check_plan(result)) == ((), [])
    assert {stack.order_id for stack in result.stacks} == {"A", "B", "C"}
