from dataclasses import replace

import pytest
from cell_driver import Driver, carton, lying
from handmade import plan_of, put

from palletizer_ros.cell.alarms import alarms_of
from palletizer_ros.cell.answers import Cause, Outcome, RefusedBoxError, Result
from palletizer_ros.cell.listings import standing_orders
from palletizer_ros.cell.policy import Policy
from palletizer_ros.model import InputError, Options, Order, Pallet, Stack

TWO = Options(effort=0, open_pallets=2)


@pytest.fixture
def cell(tmp_path):
    with Driver(tmp_path, TWO) as cell:
        yield cell


def of(order_id, *box_ids, **fields):
    return [carton(box_id, order_id=order_id, **fields) for box_id in box_ids]


def ids(boxes):
    return [box.id for box in boxes]


def progress(cell, order_id):
    return cell.ledger.orders.progress()[order_id]


def test_a_third_order_waits_with_its_reason_until_one_is_closed(cell):
    cell.add([*of("A", "a1"), *of("B", "b1", "b2"), *of("C", "c1"), *of("B", "b3")])
    cell.work_off()
    assert sorted(cell.loads()) == [["a1"], ["b1", "b2"]]
    (alarm,) = alarms_of(cell)
    assert (alarm.code, alarm.box_id, alarm.stops_line) == ("no_station", "c1", True)
    assert cell.loads()[alarm.station] == ["a1"]  # the emptier, but no box waits for it
    assert cell.dispatcher.outstanding().reason == cell.why_full(alarm.station) == alarm.text

    cell.close_order("A")
    assert cell.settle() is None
    assert [each.code for each in alarms_of(cell)] == ["change_pallet"]
    cell.change_pallet(station=alarm.station)
    cell.work_off()
    assert sorted(cell.loads()) == [["b1", "b2", "b3"], ["c1"]]


@pytest.mark.parametrize("stations", [1, 2])
def test_with_auto_change_any_number_of_orders_is_placed_and_none_shares_a_pallet(
    tmp_path, stations
):
    options = Options(effort=0, open_pallets=stations)
    with Driver(tmp_path, options, policy=Policy(auto_change_pallet=True)) as cell:
        for number, order_id in enumerate(["A", "B", "", "A", "C", "C", "B"]):
            cell.stack(carton(str(number), order_id=order_id))
    pairs = {(offer.pallet_id, offer.arrival.box.order_id) for offer in cell.offers}
    assert len(pairs) == len(dict(pairs)) >= 4


def test_closing_reports_what_is_missing_or_extra_and_ends_after_the_last_waiting_box(tmp_path):
    listed = [carton(f"listed-{height}", height=height) for height in (100, 110, 120, 130, 140)]
    with Driver(tmp_path) as cell:
        cell.open("A", listed)
        cell.stack(*of("A", "shipped", height=100))
        cell.change_pallet()
        cell.stack(*of("A", "here", height=110))
        cell.add([*of("A", "lost", height=120), *of("A", "last", height=130), *of("A", "odd")])
        cell.confirm("lost", Outcome.LOST)
        tally = cell.close_order("A")
        assert (ids(tally.missing), ids(tally.extra)) == (["listed-120", "listed-140"], ["odd"])
        assert not progress(cell, "A").account.complete and not cell.why_full()
        with pytest.raises(RefusedBoxError, match="'A' is closed") as refusal:
            cell.accept(*of("A", "late"))
        assert refusal.value.cause is Cause.ORDER_CLOSED
    with Driver(tmp_path) as cell:
        cell.work_off()
        assert (cell.close_order("A"), cell.why_full()) == (tally, "order 'A' is closed")
        state = progress(cell, "A")
        assert (state.placed, state.pallets, state.account.lost) == (4, 2, 1)
        assert cell.hand_over(*of("A", "late")).result is Result.INVALID
        cell.remove("odd")
        assert progress(cell, "A").account.extra == 0


def test_the_planner_is_told_the_list_the_plan_and_what_is_gone(tmp_path):
    plan = plan_of(*(put(name, (400 * n, 0, 0), (400, 300, 200)) for n, name in enumerate("abc")))
    with Driver(tmp_path) as cell:
        cell.stack(*of("A", "a"))
        cell.change_pallet()
        cell.open("A", follow=plan)  # after its first pallet
        cell.open("B", of("", "never asked for"))
        cell.add(of("A", "b", "c"))
        cell.confirm("b", Outcome.LOST)
    with Driver(tmp_path) as cell:
        order, other = cell.dispatcher.question().orders
        assert other == Order(id="B")
        assert (order.id, ids(order.manifest), ids(order.gone)) == ("A", [*"abc"], [*"ab"])
        places = [(each.position, each.box.order_id) for _, each in order.follow.sequence]
        assert places == [((x, 0, 0), "A") for x in (0, 400, 800)]
        cell.add(of("A", "b"))  # found again
        assert ids(cell.dispatcher.question().orders[0].gone) == ["a"]
        assert progress(cell, "A").account.lost == 0


def test_a_long_order_leaves_a_station_for_one_that_is_announced(cell):
    boxes = of("A", *map(str, range(60)), height=400)
    cell.open("A", boxes)
    cell.open("B")
    cell.add(boxes[:20])
    cell.work_off()
    assert sorted(map(len, cell.loads())) == [0, 20]


def test_opening_again_changes_nothing_and_another_list_is_refused(cell):
    for closed in (False, True):
        cell.open("A", of("A", "a"))
        before = cell.snapshot()
        cell.open("A", of("", "a"))
        cell.open("A")
        with pytest.raises(InputError, match="is closed" if closed else "another list"):
            cell.open("A", of("A", "b"))
        assert cell.snapshot() == before
        cell.close_order("A")


def test_bad_orders_are_refused(cell):
    other = replace(
        plan_of(),
        stacks=[Stack(pallet=Pallet(width=1000), placements=[put("a", (0, 0, 0), (9, 9, 9))])],
    )
    for act, cause in [
        (lambda: cell.close_order("nobody's"), "no order has the id"),
        (lambda: cell.open("x" * 129), "128"),
        (lambda: cell.open("A", [*of("A", "a"), *of("B", "b")]), "'A' and of 'B'"),
        (lambda: cell.open("A", follow=other), "1200x1000x1800 mm; the cell's is"),
        (
            lambda: cell.change_pallet(
                "", [lying(*of("A", "a"), 0, 0, 0), lying(*of("B", "b"), 400, 0, 0)]
            ),
            "a pallet holds one order",
        ),
    ]:
        with pytest.raises(InputError, match=cause):
            act()
    assert cell.ledger.orders.accounts == {}


def test_the_anonymous_order_takes_its_list_from_the_settings_and_begins_anew(tmp_path):
    def opened(*heights):
        listed = [carton(f"listed-{height}", height=height).box for height in heights]
        return Driver(tmp_path, TWO, standing=standing_orders(listed, None))

    with opened(100, 200) as cell:
        assert cell.dispatcher.place(carton("first")) is None
        assert len(cell.dispatcher.question().orders[0].manifest) == 2
        cell.work_off()
    with opened(100, 200) as cell:
        assert ids(cell.close_order("").missing) == ["listed-100"]
        cell.stack(carton("second", height=100))  # while the finished pallet still stands there
        assert sorted(cell.loads()) == [["first"], ["second"]]
        assert progress(cell, "").placed == 1
    with opened(100, 150) as cell:
        assert ids(cell.close_order("").missing) == ["listed-150"]


def test_a_file_of_several_orders_gives_each_its_list(tmp_path):
    listed = [each.box for each in (*of("A", "a"), *of("B", "b1", "b2"))]
    with Driver(tmp_path, TWO, standing=standing_orders(listed, None)) as cell:
        cell.add([*of("B", "x"), carton("y")])
        assert [progress(cell, name).account.expected for name in ("B", "")] == [2, 0]


def test_old_orders_are_forgotten_but_never_one_that_is_awaited(tmp_path):
    with Driver(tmp_path, TWO, policy=Policy(auto_change_pallet=True, keep_pallets=2)) as cell:
        cell.open("awaited")
        for number in range(8):
            cell.stack(carton(str(number), order_id=str(number)))
            if number % 2:
                cell.close_order(str(number))
        kept = list(cell.ledger.orders.accounts)
        assert kept[0] == "awaited" and kept[-1] == "7" and len(kept) <= 4
        cell.stack(carton("again", order_id="1"))


def test_a_list_of_boxes_is_sorted_into_added_known_and_refused(tmp_path):
    with Driver(tmp_path, policy=Policy(max_waiting=2)) as cell:
        cell.stack(carton("placed"))
        sent = [carton(name) for name in ("placed", "a", "a", "b", "c")]
        sent += [carton("huge", 2000), carton("b2", order_id="B")]
        assert cell.add(sent, all_or_none=True).added == []
        receipt = cell.add(sent)
        assert list(cell.ledger.waiting) == ["a", "b"] == ids(each.box for each in receipt.added)
        assert receipt.known == sent[:1]
        assert [error.cause.name for _, error in receipt.refused] == [
            *("ID_IN_USE", "QUEUE_FULL", "NEVER_FITS", "QUEUE_FULL")
        ]
        assert not cell.add([carton("a"), carton("b")]).refused  # though the queue is full


@pytest.mark.parametrize(
    "other", [{"order_id": "B"}, {"stack_class": 1}, {"stop": 0}, {"upright_edges": "lh"}]
)
def test_a_known_id_under_another_order_or_rule_is_another_box(cell, other):
    cell.hand_over(carton("a", stack_class=0))
    assert cell.hand_over(carton("a")).result is Result.PLACED
    answer = cell.hand_over(carton("a", **other))
    assert answer.result is Result.INVALID and next(iter(other)) in answer.reason
