import pytest
from cell_driver import Driver, carton, lying

from palletizer_ros.cell.alarms import alarms_of
from palletizer_ros.cell.answers import Outcome, Result
from palletizer_ros.cell.database import JournalError
from palletizer_ros.cell.policy import Policy
from palletizer_ros.checking import check_stack
from palletizer_ros.files import read_plan
from palletizer_ros.model import Arm, InputError, Options, Pallet, Rules

TWO = Options(effort=0, open_pallets=2)
FOR_ONE = Pallet(length=400, width=300, height=300)  # one carton, and a flat one on it


@pytest.fixture
def cell(tmp_path):
    with Driver(tmp_path, TWO, pallet=FOR_ONE) as cell:
        yield cell


def alarms(cell):
    return [(each.code, each.station, each.stops_line) for each in alarms_of(cell)]


def test_while_one_pallet_waits_to_be_changed_the_other_goes_on_and_is_not_closed(cell):
    cell.stack(carton("a"))
    cell.stack(carton("b"))
    answer = cell.hand_over(carton("c"))
    full, other = answer.station, 1 - answer.station
    assert answer.result is Result.PALLET_FULL
    assert (bool(cell.why_full(full)), cell.why_full(other)) == (True, "")
    assert alarms(cell) == [("change_pallet", full, True)]

    flat = cell.hand_over(carton("flat", height=50)).offer
    assert (flat.station, alarms(cell)) == (other, [("change_pallet", full, False)])
    cell.change_pallet(station=full)  # with no need to withdraw
    cell.confirm("flat", Outcome.PLACED, decision=flat.decision)
    assert (cell.hand_over(carton("c")).offer.station, alarms(cell)) == (full, [])


def test_the_line_does_not_wait_for_a_change_while_a_station_is_empty(tmp_path):
    with Driver(tmp_path, Options(effort=0, open_pallets=3), pallet=FOR_ONE) as cell:
        cell.stack(carton("a", order_id="A"))
        cell.close_order("A")
        cell.stack(carton("b1", order_id="B"))
        cell.stack(carton("b2", order_id="B"))
        assert sorted(cell.loads()) == [["a"], ["b1"], ["b2"]]


def test_with_auto_change_a_box_is_always_placed_and_each_plan_names_its_station(tmp_path):
    policy = Policy(auto_change_pallet=True, plan_dir=str(tmp_path / "plans"))
    with Driver(tmp_path, TWO, pallet=FOR_ONE, policy=policy) as cell:
        offers = []
        for number in range(5):
            cell.stack(carton(str(number)))
            offers.append(cell.offers[-1])
        cell.finish_pallet(0)
        cell.finish_pallet(1)
        listed = cell.archive.finished()
    saved = [read_plan(path).stacks[0] for path in (tmp_path / "plans").iterdir()]
    assert {(stack.placements[0].box.id, stack.station, stack.id) for stack in saved} == {
        (offer.box_id, offer.station, offer.pallet_id) for offer in offers
    }
    assert all(stack.finished for stack in saved)
    assert [each.deck.station for each in listed[:2]] == [1, 0]
    assert len(listed) == 5


def test_a_station_out_of_service_gets_nothing_after_the_box_that_is_on_its_way(cell):
    first = cell.hand_over(carton("a", height=50)).offer.station
    assert "'a' is outstanding" in cell.set_in_service(first, False)
    cell.confirm("a", Outcome.PLACED)
    cell.accept(carton("b", height=50))
    assert cell.settle().station == 1 - first

    cell.set_in_service(1 - first, False)
    cell.confirm("b", Outcome.RETURNED)
    assert (cell.settle(), cell.rejections) == (None, [])
    assert alarms(cell) == [("out_of_service", 0, True), ("out_of_service", 1, False)]
    assert cell.dispatcher.outstanding().result is Result.BUSY
    cell.set_in_service(first, True)
    assert cell.settle().station == first


def test_each_station_has_its_own_corner_and_reach(tmp_path):
    arms = [Arm(reach=700), Arm(start_corner="max-x-max-y")]
    with Driver(tmp_path, TWO, arm=arms, rules=Rules(cog_zone=1)) as cell:
        cell.set_in_service(1, False)
        near = cell.stack(carton("near"))
        assert check_stack(cell.first.palletizer.stack, Rules(cog_zone=1), arm=arms[0]) == []
        cell.accept(carton("tall", height=1500))
        assert (cell.settle(), cell.rejections) == (None, [])
        cell.set_in_service(1, True)
        far = cell.settle()
    assert far.station == 1
    assert far.placement.centre[0] > 600 > near.centre[0]


def test_a_finished_pallet_takes_the_box_on_its_way_and_no_other(tmp_path):
    with Driver(tmp_path) as cell:
        cell.finish_pallet(0)
        assert not cell.why_full()  # it is empty
        cell.hand_over(carton("a"))
        cell.finish_pallet(0, number=1)
        cell.confirm("a", Outcome.PLACED)
        assert cell.hand_over(carton("b")).result is Result.PALLET_FULL
        (listed,) = cell.archive.finished()
        assert (listed.in_cell, listed.figures.boxes) == (True, 1)

        for box_id in "bc":  # the second round repeats the calls, and must change nothing
            cell.change_pallet(replaces=1)
            cell.finish_pallet(0, number=1)
            cell.stack(carton(box_id))
        assert (cell.loads(), cell.ledger.status.pallets_finished) == ([["b", "c"]], 1)
        summary, plan = cell.archive.look_up(1)
        assert (summary.in_cell, plan.stacks[0].placements[0].box.id) == (False, "a")


def test_a_pause_lets_the_outstanding_box_finish_and_outlives_a_restart(tmp_path):
    with Driver(tmp_path) as cell:
        cell.add([carton("a"), carton("b")])
        cell.settle()
        cell.set_paused(True)
        assert cell.dispatcher.outstanding().offer.box_id == "a"
        cell.confirm("a", Outcome.PLACED)
    with Driver(tmp_path) as cell:
        assert (cell.settle(), alarms(cell)) == (None, [("paused", None, True)])
        assert "paused" in cell.hand_over(carton("b")).reason
        cell.set_paused(False)
        question = cell.dispatcher.question()
        cell.set_paused(True)
        cell.resolve(question, question.decide())
        assert cell.offers == []
        cell.set_paused(False)
        assert cell.settle().box_id == "b"


@pytest.mark.parametrize(
    ("act", "cause"),
    [
        (lambda cell: cell.change_pallet(station=2), "no station 2"),
        (lambda cell: cell.finish_pallet(2), "no station 2"),
        (lambda cell: cell.finish_pallet(0, number=2), "has the number 3, not 2"),
        (lambda cell: cell.change_pallet(replaces=99), "not 99"),
        (lambda cell: cell.change_pallet("left", station=1), "is in the cell"),
        (lambda cell: cell.change_pallet("", [lying(carton("a"), 0, 0, 0)], station=1), "'left'"),
        (lambda cell: cell.archive.look_up(2**64 - 1), "no pallet"),
    ],
)
def test_a_request_that_mixes_up_stations_is_refused(cell, act, cause):
    cell.change_pallet("left", [lying(carton("a"), 0, 0, 0)])
    before = cell.snapshot()
    with pytest.raises(InputError, match=cause):
        act(cell)
    assert cell.snapshot() == before


def test_a_station_may_be_added_at_a_restart_and_done_away_with_once_it_is_empty(tmp_path):
    with Driver(tmp_path) as cell:
        cell.stack(carton("a"))
    with Driver(tmp_path, TWO) as cell:
        cell.stack(carton("b", order_id="B"))
        assert cell.loads() == [["a"], ["b"]]
    with pytest.raises(JournalError, match="station 1, but open_pallets is 1"):
        Driver(tmp_path)
    with Driver(tmp_path, TWO) as cell:
        cell.change_pallet(station=1)
        cell.set_in_service(1, False)
    with Driver(tmp_path) as cell:
        assert (cell.loads(), alarms(cell)) == ([["a"]], [])
        cell.change_pallet()
        assert cell.first.deck.number == 4


@pytest.mark.parametrize(
    ("policy", "is_finished"),
    [
        (Policy(finish_early=0.3), True),
        (Policy(finish_early=0.4), False),
        (Policy(finish_early=0.3, auto_change_pallet=True), False),
        (Policy(), False),
    ],
)
def test_a_pallet_is_finished_early_once_the_last_with_room_fills_up(tmp_path, policy, is_finished):
    with Driver(tmp_path, TWO, pallet=FOR_ONE, policy=policy) as cell:
        cell.stack(carton("tall", height=250))
        cell.stack(carton("a", height=100))
        assert alarms(cell) == []
        offer = cell.hand_over(carton("b", height=100)).offer
    with Driver(tmp_path, TWO, pallet=FOR_ONE, policy=policy) as cell:
        assert cell.ledger.status.outstanding == offer
        assert alarms(cell) == [("change_pallet", 1 - offer.station, False)] * is_finished
        cell.confirm("b", Outcome.PLACED)
        assert cell.hand_over(carton("c", height=100)).offer.station == offer.station
