import pytest
from cell_driver import Driver, carton

from palletizer_ros.cell.answers import Outcome, Result
from palletizer_ros.model import InputError, Pallet


@pytest.fixture
def cell(tmp_path):
    with Driver(tmp_path) as cell:
        yield cell


@pytest.mark.parametrize("stage", ["waiting", "placed", "shipped"])
def test_a_known_id_on_another_box_is_invalid(cell, stage):
    cell.hand_over(carton("a", sku="tea"))
    if stage != "waiting":
        cell.confirm("a", Outcome.PLACED)
    if stage == "shipped":
        cell.change_pallet()
    for other, cause in [
        ({"sku": "rice"}, "'tea'"),
        ({"weight": 6}, "5 kg"),
        ({"height": 9}, "mm"),
    ]:
        answer = cell.hand_over(carton("a", **other))
        assert (answer.result, answer.offer) == (Result.INVALID, None)
        assert cause in answer.reason and "barcode" in answer.reason
    for same in [{"sku": "tea", "weight": 5.3}, {"sku": ""}, {"weight": 0}]:
        assert cell.hand_over(carton("a", **same)).result is Result.PLACED
    with pytest.raises(InputError, match="barcode"):
        cell.accept(carton("a"))


@pytest.mark.parametrize("outcome", [Outcome.PLACED, Outcome.LOST, Outcome.UNREACHABLE])
def test_a_stale_confirmation_is_refused(cell, outcome):
    cell.stack(carton("base"))
    old = cell.hand_over(carton("a")).offer
    cell.remove("base", withdraw=True)
    for _ in ("while the next is being decided", "once it is outstanding"):
        before = cell.snapshot()
        with pytest.raises(InputError, match="stale"):
            cell.confirm("a", outcome, decision=old.decision)
        cell.confirm("a", Outcome.RETURNED, decision=old.decision)  # it does wait
        assert cell.snapshot() == before
        new = cell.settle()
    for _ in range(2):
        cell.confirm("a", outcome, decision=new.decision)


def test_a_decision_keeps_its_number_through_a_restart_and_no_other_gets_it(tmp_path):
    numbers = []
    for _ in range(3):
        with Driver(tmp_path) as cell:
            if numbers:
                cell.confirm("a", Outcome.RETURNED, decision=numbers[-1])
            numbers.append(cell.hand_over(carton("a")).offer.decision)
    assert 0 < numbers[0] < numbers[1] < numbers[2]


def test_a_pallet_is_full_from_a_refusal_until_a_box_fits_or_it_is_changed(tmp_path):
    with Driver(tmp_path, pallet=Pallet(length=400, width=300, height=300)) as cell:
        cell.stack(carton("a"))
        for relieve in (lambda: cell.stack(carton("flat", height=50)), cell.change_pallet):
            answer = cell.hand_over(carton("b"))
            assert (answer.result, cell.why_full()) == (
                Result.PALLET_FULL,
                answer.reason,
            )
            relieve()
            assert not cell.why_full()


def test_nothing_is_offered_while_an_errand_is_checked(cell):
    cell.accept(carton("a"))
    question = cell.dispatcher.question()
    with cell.dispatcher.held():
        cell.resolve(question, question.decide())
        assert (cell.dispatcher.question(), cell.offers) == (None, [])
    assert cell.settle().box_id == "a"
